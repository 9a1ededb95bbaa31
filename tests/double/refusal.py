"""An error as the Bot API reports it."""


class Refusal(Exception):
    def __init__(self, code, description, **parameters):
        super().__init__(description)
        self.code, self.description, self.parameters = code, description, parameters

    def body(self):
        body = {"ok": False, "error_code": self.code, "description": self.description}
        return body | ({"parameters": self.parameters} if self.parameters else {})


NOT_FOUND = Refusal(404, "Not Found")


def bad_request(words, **parameters):
    return Refusal(400, f"Bad Request: {words}", **parameters)


def too_many_requests(seconds):
    return Refusal(429, f"Too Many Requests: retry after {seconds}", retry_after=seconds)


def require(condition, words):
    if not condition:
        raise bad_request(words)
