"""Writes docs/errors.md from the source: `python -m tests.support.error_codes`.

A code that has a class of its own is explained by the class's docstring, and any other by the
messages that it is raised with.
"""

import ast
import re
from collections import defaultdict
from http import HTTPStatus
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "errors.md"
PACKAGES = ("gateway", "motjuste", "services", "shared")
GAP = "…"
MESSAGES_SHOWN = 3
# For the codes whose messages are mostly gaps.
EXPLAINED = {
    "error": "A fault with no code of its own. `detail` says what it is.",
    "invalid_request": "A field is missing, unknown or out of range. `errors` names each one.",
    "bad_entry": "A glossary entry cannot be stored. `detail` gives its number and its fault.",
    "download_failed": "A source of the catalogue or of a recipe could not be fetched whole.",
    "bad_format": "The file cannot be written in the format that was asked for.",
}

INTRODUCTION = """\
# Error codes

<!-- Generated from the source by `python -m tests.support.error_codes`. Do not edit. -->

Over HTTP an error is a problem document (RFC 9457), of type `application/problem+json`:

```json
{"title": "Unprocessable Entity", "status": 422, "code": "unknown_pair",
 "detail": "This pack does not translate ru to fr. It has: ru to en.",
 "request_id": "2d837194f5536a30"}
```

Let programs test `code`, which is stable, and show people `detail`, which names the cause and the
remedy and may be reworded. `errors` holds the fault of each field in an `invalid_request`, and
`service` names the service that a 503 lacked. A 429 or a 503 has a `Retry-After` header. Under
`/tmserver` a 503 is sent as 502. A refusal by the web framework itself, such as a range beyond the
end of a file, takes its status's name as its code.

In Python the same errors are `motjuste.MotJusteError`, with `code`, `status` and `detail`. The
command line prints `detail` and exits with 1. Some codes arise only there. For faults of a whole
server, see [Troubleshooting](troubleshooting.md).

| Code | Status | Meaning, or what it says |
|---|---|---|
"""


class Use(NamedTuple):
    """One place in the source that gives a code."""

    code: str
    status: int
    text: str
    is_class: bool


def uses(trees):
    classes = _error_classes(trees)
    for name, node in classes.items():
        if code := _own_attribute(node, "code"):
            summary = (ast.get_docstring(node) or "").split("\n\n")[0]
            yield Use(code, _status_of(name, classes), summary, is_class=True)
    for tree in trees:
        yield from _calls(tree, tree, classes)


def _error_classes(trees):
    """MotJusteError and all its descendants, by name."""
    every = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef)]
    family = {node.name: node for node in every if node.name == "MotJusteError"}
    while True:
        children = {
            node.name: node for node in every if family.keys() & set(map(_name, node.bases))
        }
        if children.keys() <= family.keys():
            return family
        family |= children


def _status_of(name, classes):
    if status := _own_attribute(classes[name], "status"):
        return status
    parent = next(base for base in map(_name, classes[name].bases) if base in classes)
    return _status_of(parent, classes)


def _own_attribute(class_node, name):
    return next(map(_constant, _assigned(class_node.body, name)), None)


def _calls(node, scope, classes):
    """`scope` is the function, or else the module, that the node is in."""
    if isinstance(node, ast.Call) and _name(node.func) in classes:
        names = ("status", "code", "detail") if _name(node.func) == "Refused" else ("detail",)
        arguments = dict(zip(names, node.args, strict=False))
        arguments |= {keyword.arg: keyword.value for keyword in node.keywords}
        if code := _constant(arguments.get("code")):
            status = _constant(arguments.get("status")) or _status_of(_name(node.func), classes)
            yield Use(code, status, _text(arguments.get("detail"), scope), is_class=False)
    for child in ast.iter_child_nodes(node):
        yield from _calls(child, node if isinstance(node, ast.FunctionDef) else scope, classes)


def _text(node, scope):
    """The message, with a gap for whatever is known only when it is raised."""
    match node:
        case ast.Constant(value=str(text)):
            return text
        case ast.JoinedStr(values=parts):
            return "".join(_text(part, scope) for part in parts)
        case ast.FormattedValue(value=value):
            return _text(value, scope)
        case ast.Name(id=name):
            values = _assigned(ast.walk(scope), name)
            earlier = [value for value in values if value.end_lineno < node.lineno]
            # Each `detail` is followed by its own raise; other names may hold alternatives.
            if len(earlier) == 1 or (earlier and name == "detail"):
                return _text(max(earlier, key=lambda value: value.lineno), scope)
    return GAP


def _assigned(nodes, name):
    for node in nodes:
        if isinstance(node, ast.Assign) and _name(node.targets[0]) == name:
            yield node.value


def _constant(node):
    if isinstance(node, ast.Attribute) and _name(node.value) == "HTTPStatus":
        return HTTPStatus[node.attr].value
    return node.value if isinstance(node, ast.Constant) else None


def _name(node):
    return getattr(node, "id", None) or getattr(node, "attr", None)


def _meaning(uses_of_code):
    if explained := EXPLAINED.get(uses_of_code[0].code):
        return explained
    docstrings = {use.text for use in uses_of_code if use.is_class and use.text}
    if docstrings:
        return " ".join(sorted(docstrings))
    messages = sorted({use.text for use in uses_of_code if re.search(r"\w", use.text)})
    return "<br>".join(f"“{message}”" for message in messages[:MESSAGES_SHOWN])


def page():
    files = [file for package in PACKAGES for file in sorted((ROOT / package).rglob("*.py"))]
    by_code = defaultdict(list)
    for use in uses([ast.parse(file.read_bytes()) for file in files]):
        by_code[use.code].append(use)
    rows = []
    for code, uses_of_code in sorted(by_code.items()):
        statuses = ", ".join(sorted({str(use.status) for use in uses_of_code}))
        meaning = _meaning(uses_of_code).replace("\n", " ").replace("|", "\\|")
        rows.append(f"| `{code}` | {statuses} | {meaning} |\n")
    return INTRODUCTION + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
