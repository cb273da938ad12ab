"""Resources that are a tree: JSON (i18next, ARB, browser extensions) and YAML (Rails, Symfony)."""

import re
from collections.abc import Iterator
from typing import Any

import orjson

from shared.formats import limits
from shared.formats.files.source import Source
from shared.formats.languages import named_language
from shared.formats.resources.flat import ResourceString, item_key

# Rounds of i18next's references to other strings that are followed.
DEEPEST_REFERENCES = 2
# Characters in a string that may stand for one. They are terms, and a limit keeps a file that
# refers to itself from growing.
LONGEST_REFERENCE = 60

# Where a string comes with a description for its translator, the field with the text.
_MESSAGE_FIELDS = ("message", "defaultMessage", "string")
_DESCRIPTION_FIELDS = {"description", "placeholders", "developer_comment", "context", "id"}
_REFERENCE = re.compile(r"\$t\(([^(),]+)(?:,[^()]*)?\)")
# Pasted from a web page. To YAML it would make the key a part of the text.
_NO_BREAK_AFTER_KEY = re.compile("(?m)^( *+[a-z][a-z0-9_.]*+:)\u00a0")
_YAML_NOT_TEXT = re.compile(r"|~|null|true|false|[-+]?[\d.]+|:\w+")


def parse_json(file: Source) -> Any:
    try:
        return orjson.loads(file.text(limits.LARGEST_RESOURCE))
    except orjson.JSONDecodeError as error:
        raise file.error(f"it is not valid JSON ({error.msg}).", error.lineno) from error


def json_strings(file: Source) -> Iterator[ResourceString]:
    strings = dict(_leaves(file, _root(file, parse_json(file)), "", 0))
    return (ResourceString(key, _resolved(text, strings)) for key, text in strings.items())


def yaml_strings(file: Source) -> Iterator[ResourceString]:
    return _leaves(file, _root(file, _parse_yaml(file)), "", 0)


def _root(file: Source, tree: Any) -> dict[str, Any]:
    if not isinstance(tree, dict):
        raise file.other_format(
            "it is a list, not a program's strings under their keys. "
            "Save records as JSON Lines or CSV."
        )
    if len(tree) == 1:
        # Rails puts everything under the language's code.
        ((key, inner),) = tree.items()
        if isinstance(inner, dict) and named_language(key, file.languages):
            return inner
    return tree


def _leaves(file: Source, node: object, path: str, depth: int) -> Iterator[ResourceString]:
    if isinstance(node, str):
        yield ResourceString(path, node)
        return
    if depth > limits.DEEPEST_STRUCTURE:
        raise file.too_deep()
    if len(path) > limits.LONGEST_KEY_PATH and isinstance(node, dict | list):
        raise file.error(f"a path of its keys is over {limits.LONGEST_KEY_PATH} characters long.")
    if isinstance(node, list):
        for place, item in enumerate(node):
            yield from _leaves(file, item, item_key(path, place, len(node)), depth + 1)
    elif isinstance(node, dict):
        if path and (message := _described_message(node)):
            yield ResourceString(path, message)
            return
        for key, item in node.items():
            # ARB keeps its metadata under such keys, and schemas their addresses.
            if not key.startswith(("@", "$schema")):
                yield from _leaves(file, item, f"{path}.{key}" if path else key, depth + 1)


def _described_message(node: dict[str, Any]) -> str | None:
    for name in _MESSAGE_FIELDS:
        if isinstance(node.get(name), str) and set(node) - {name} <= _DESCRIPTION_FIELDS:
            return str(node[name])
    return None


def _resolved(text: str, strings: dict[str, str]) -> str:
    """With the words that `$t(key)` stands for."""

    def words(reference: re.Match[str]) -> str:
        key = reference[1].strip().rpartition(":")[2]
        keys = (key, f"{key}_one", re.sub("_other$", "_many", key))
        named = next(filter(None, map(strings.get, keys)), reference[0])
        return named if len(named) <= LONGEST_REFERENCE else reference[0]

    for _ in range(DEEPEST_REFERENCES):
        if "$t(" in text and len(text) < limits.LONGEST_UNIT:
            text = _REFERENCE.sub(words, text)
    return text


def _parse_yaml(file: Source) -> Any:
    """Built from the parser's events, so that no alias is expanded and `no` stays a word."""
    import yaml

    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    text = _NO_BREAK_AFTER_KEY.sub(r"\1 ", file.text(limits.LARGEST_RESOURCE))
    # Each open collection's items. A mapping's are its keys and values in turn.
    open_items: list[list[Any]] = [[]]
    try:
        for count, event in enumerate(yaml.parse(text, loader)):
            if len(open_items) > limits.DEEPEST_STRUCTURE:
                raise file.too_deep()
            if count > 2 * limits.MOST_STRINGS:
                raise file.error(f"it has more than {limits.MOST_STRINGS:,} strings.")
            if isinstance(event, yaml.CollectionStartEvent):
                open_items.append([])
            elif isinstance(event, yaml.CollectionEndEvent):
                items = open_items.pop()
                is_mapping = isinstance(event, yaml.MappingEndEvent)
                open_items[-1].append(_mapping(items) if is_mapping else items)
            elif isinstance(event, yaml.ScalarEvent):
                open_items[-1].append(event.value)
            elif isinstance(event, yaml.AliasEvent):
                open_items[-1].append(None)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise file.error(f"it is not valid YAML ({error.problem}).", line) from error
    except yaml.YAMLError as error:
        raise file.error("it is not valid YAML (it has a control character).") from error
    documents = open_items[0]
    if len(documents) > 1:
        raise file.other_format("it has several YAML documents, and a program's strings are one.")
    return documents[0] if documents else {}


def _mapping(items: list[Any]) -> dict[str, Any]:
    return {
        key: value
        for key, value in zip(items[::2], items[1::2], strict=True)
        if isinstance(key, str) and not (isinstance(value, str) and _YAML_NOT_TEXT.fullmatch(value))
    }
