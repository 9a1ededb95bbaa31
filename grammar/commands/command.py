"""Reads one command."""

from grammar.commands.facts import Facts
from grammar.commands.lists import scan_command
from grammar.commands.questions import build
from grammar.commands.roles import assign_roles
from grammar.commands.syntax import parse_clauses
from grammar.commands.tagging import place
from grammar.reading import Context, Reading


def read_command(text: str, context: Context) -> Reading:
    """The choices of an error raised here are edits of the text, which may not run."""
    return build(read_facts(text, context))


def read_facts(text: str, context: Context) -> Facts:
    tags, is_list = scan_command(text)
    clauses = parse_clauses(text, place(text, tags, context, is_list=is_list))
    return Facts(text, assign_roles(clauses, is_list=is_list), context)
