"""The public interface as a set of facts, one a line, and which changes to that set are breaks."""

import inspect
import json
import re

import click

from tests.release.running import main_command

METHODS = ("get", "post", "put", "patch", "delete")
UPPER_BOUNDS = ("maximum", "maxLength", "maxItems")
LOWER_BOUNDS = ("minimum", "minLength", "minItems")
_BOUND = re.compile(rf"(.* :: ({'|'.join(UPPER_BOUNDS + LOWER_BOUNDS)})) (\S+)")


def breaks(released, current):
    """Facts that no longer hold, and new demands on a caller. Other additions are welcome."""
    old_bounds = _bounds(released)
    subjects = {_subject(fact) for fact in released}
    lost = [f"lost: {fact}" for fact in released - current if not _is_demand(fact)]
    demands = [
        f"new demand: {fact}"
        for fact in current - released
        if " :: requires " in fact and _subject(fact) in subjects
    ]
    narrowed = [
        f"narrowed: {name} {limit:g}"
        for name, limit in _bounds(current).items()
        if _subject(name) in subjects and _is_narrower(name, limit, old_bounds.get(name))
    ]
    return sorted(lost + demands + narrowed)


def _is_demand(fact):
    return " :: requires " in fact or _BOUND.fullmatch(fact)


def _subject(fact):
    return fact.partition(" :: ")[0]


def _bounds(facts):
    return {match[1]: float(match[3]) for match in map(_BOUND.fullmatch, facts) if match}


def _is_narrower(name, limit, old_limit):
    if name.endswith(UPPER_BOUNDS):
        return old_limit is None or limit < old_limit
    if old_limit is None:
        return name.endswith("minimum") or limit > 0
    return limit > old_limit


def _shown(value):
    return json.dumps(value, ensure_ascii=False)


def http_facts(spec):
    """From the OpenAPI description. Schemas' names are no part of the interface."""
    facts = set()
    for path, item in spec["paths"].items():
        for method in set(METHODS) & set(item):
            route = f"{method.upper()} {path}"
            operation = item[method]
            parameters = item.get("parameters", []) + operation.get("parameters", [])
            facts.add(f"{route} :: exists")
            facts.update(_request_facts(spec, route, parameters, operation.get("requestBody", {})))
            facts.update(_response_facts(spec, route, operation["responses"]))
    return facts


def _resolved(spec, node):
    if len(node.get("allOf", ())) == 1:
        return _resolved(spec, node["allOf"][0]) | {k: v for k, v in node.items() if k != "allOf"}
    if "$ref" not in node:
        return node
    section, name = node["$ref"].split("/")[-2:]
    return spec["components"][section][name]


def _request_facts(spec, route, parameters, body):
    for parameter in parameters:
        name = f"{parameter['in']} {parameter['name']}"
        if parameter.get("required"):
            yield f"{route} :: requires {name}"
        yield from _schema_facts(spec, f"{route} {name}", parameter["schema"], is_request=True)
    for media_type, content in body.get("content", {}).items():
        subject = f"{route} {_body_name(media_type)}"
        yield from _schema_facts(spec, subject, content["schema"], is_request=True)


def _response_facts(spec, route, responses):
    for status, response in responses.items():
        # Every route's errors have one shape, so it is listed once.
        subject = f"{route} {status}" if status < "400" else "ERROR"
        yield f"{subject} :: exists"
        for media_type, content in _resolved(spec, response).get("content", {}).items():
            body = f"{subject} {_body_name(media_type)}"
            yield from _schema_facts(spec, body, content["schema"], is_request=False)


def _body_name(media_type):
    return "json" if media_type == "application/json" else media_type


def _schema_facts(spec, subject, schema, is_request):
    schema = _resolved(spec, schema)
    yield f"{subject} :: type {schema.get('type', 'any')}"
    for name in schema.get("required", ()):
        yield f"{subject} :: {'requires' if is_request else 'always has'} {name}"
    for choice in schema.get("enum", ()):
        yield f"{subject} :: may be {_shown(choice)}"
    if is_request:
        for key in {"default", "nullable", *UPPER_BOUNDS, *LOWER_BOUNDS} & set(schema):
            yield f"{subject} :: {key} {_shown(schema[key])}"
    for name, member in schema.get("properties", {}).items():
        yield from _schema_facts(spec, f"{subject}.{name}", member, is_request)
    for key, suffix in (("items", "[]"), ("additionalProperties", ".*")):
        if isinstance(schema.get(key), dict):
            yield from _schema_facts(spec, subject + suffix, schema[key], is_request)


def command_facts():
    return set(_command_facts("motjuste", main_command()))


def _command_facts(name, command):
    yield f"{name} :: exists"
    arguments = [param for param in command.params if isinstance(param, click.Argument)]
    for param in command.params:
        spellings = (
            [f"argument {arguments.index(param) + 1}"]
            if param in arguments
            else [*param.opts, *param.secondary_opts]
        )
        for spelling in spellings:
            if param.required:
                yield f"{name} :: requires {spelling}"
            yield from (f"{name} {spelling} :: {fact}" for fact in _parameter_facts(param))
    if isinstance(command, click.Group):
        context = click.Context(command)
        for child in command.list_commands(context):
            yield from _command_facts(f"{name} {child}", command.get_command(context, child))


def _parameter_facts(param):
    is_flag = getattr(param, "is_flag", False)
    yield "is a flag" if is_flag else "takes a value"
    if param.multiple or param.nargs == -1:
        yield "may be repeated"
    if param.envvar:
        yield f"read from {param.envvar}"
    if not is_flag and isinstance(param.default, str | int | float) and param.default != "":
        yield f"default {_shown(param.default)}"
    for choice in getattr(param.type, "choices", ()):
        yield f"may be {_shown(choice)}"
    for bound, attribute in (("minimum", "min"), ("maximum", "max")):
        if (limit := getattr(param.type, attribute, None)) is not None:
            yield f"{bound} {limit}"


def python_facts():
    import motjuste

    facts = set()
    for name in motjuste.__all__:
        member = getattr(motjuste, name)
        facts.update(_signature_facts(f"python {name}", member))
        if inspect.isclass(member):
            for method_name, method in inspect.getmembers(member, inspect.isfunction):
                if not method_name.startswith("_"):
                    facts.update(_signature_facts(f"python {name}.{method_name}", method))
    return facts


def _signature_facts(name, function):
    yield f"{name} :: exists"
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is parameter.VAR_KEYWORD:
            yield f"{name} :: takes any keyword"
            continue
        if parameter.kind is parameter.VAR_POSITIONAL:
            continue
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            yield f"{name} :: takes keyword {parameter.name}"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{name} :: takes {parameter.name} at position {position}"
        if parameter.default is parameter.empty:
            yield f"{name} :: requires {parameter.name}"
        else:
            yield f"{name} :: {parameter.name} defaults to {parameter.default!r}"
