"""Every route's example in the OpenAPI file: its request succeeds, and its answer has the members of a real one."""

from urllib.parse import quote

import pytest

from tests.support.gateway import gateway_client

METHODS = ("get", "post", "put", "patch", "delete")
# OpenAPI has no way to give a file as an example.
FILES = {
    "/v1/documents/read": "Министр обещал исчерпывающий ответ.",
    "/v1/glossaries/{name}/import": "ru\ten\nответ\tanswer\n",
}


@pytest.fixture(scope="module")
def client(small_pack, tmp_path_factory):
    return gateway_client(small_pack, tmp_path_factory.mktemp("data"))


def operations(spec):
    for path, item in spec["paths"].items():
        for method in filter(item.__contains__, METHODS):
            yield (
                method,
                path,
                item[method] | {"parameters": item.get("parameters", []) + item[method].get("parameters", [])},
            )


def example_of(spec, schema):
    """A value from the examples of a schema's members, or None if it has none."""
    if "$ref" in schema:
        schema = spec["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    if "example" in schema:
        return schema["example"]
    if "items" in schema:
        return None if (item := example_of(spec, schema["items"])) is None else [item]
    members = {name: example_of(spec, member) for name, member in schema.get("properties", {}).items()}
    return {name: value for name, value in members.items() if value is not None} or None


def example_request(spec, path, operation):
    """Arguments for the test client."""
    given = {"path": {}, "query": {}, "header": {}}
    for parameter in operation["parameters"]:
        if (value := parameter.get("example", example_of(spec, parameter["schema"]))) is not None:
            given[parameter["in"]][parameter["name"]] = value
    request = {"path": path.format(**{name: quote(value) for name, value in given["path"].items()})}
    if body := operation.get("requestBody", {}).get("content", {}).get("application/json"):
        request["json"] = body.get("example") or example_of(spec, body["schema"])
    elif "requestBody" in operation:
        request["data"] = FILES[path].encode()
    return request | {"query_string": given["query"]}


def answers(client):
    """Each route, what it documents for the status that came, and the response."""
    spec = client.get("/openapi.json").json
    house = example_request(spec, "/v1/glossaries", spec["paths"]["/v1/glossaries"]["post"] | {"parameters": []})
    for method, path, operation in operations(spec):
        client.delete("/v1/glossaries/house")
        if path.startswith("/v1/glossaries") and (method, path) != ("post", "/v1/glossaries"):
            client.post(**house)
        response = client.open(method=method, **example_request(spec, path, operation))
        yield f"{method.upper()} {path}", operation["responses"].get(str(response.status_code), {}), response


def departures(example, real, where=""):
    if isinstance(example, dict) and isinstance(real, dict):
        yield from (f"{where}.{name}" for name in example.keys() ^ real.keys())
        for name in example.keys() & real.keys():
            yield from departures(example[name], real[name], f"{where}.{name}")
    elif isinstance(example, list) and isinstance(real, list):
        for pair in zip(example[:1], real, strict=False):
            yield from departures(*pair, f"{where}[]")
    elif type(example) is not type(real) and None not in (example, real):
        yield where


def test_every_route_has_a_working_example(client):
    faults = {}
    for route, documented, response in answers(client):
        content = documented.get("content", {})
        if response.status_code >= 300 or not documented:
            faults[route] = response.text
        elif response.status_code == 204 or "*/*" in content:
            continue
        elif "example" not in content.get(response.mimetype, {}):
            faults[route] = "no example"
        elif response.is_json and route != "GET /openapi.json":
            faults[route] = list(departures(content["application/json"]["example"], response.json))
    assert {route: fault for route, fault in faults.items() if fault} == {}
