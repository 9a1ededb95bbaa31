"""The double as a process: `python -m tests.double [PORT]`.

Each line typed is said to the bot in a private chat, and what the bot posts is printed.
"""

import sys
import threading
import time

from tests.double.people import Stage
from tests.double.server import Double


def show(double):
    shown = 0
    while True:
        for request in double.requests[shown:]:
            shown += 1
            if message := request.message:
                print(message.text, *(f"[{label}]" for label in message.buttons), flush=True)
        for refusal in double.take_refusals():
            print("Refused", refusal, flush=True)
        time.sleep(0.05)


def main(port=0):
    double = Double(int(port))
    print(f"PVBOT_API_URL={double.url} PVBOT_TOKEN={double.token}", flush=True)
    person = Stage(double).user()
    showing = threading.Thread(target=show, args=[double], daemon=True)
    showing.start()
    for line in sys.stdin:
        person.say(line.strip())
    showing.join()


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
