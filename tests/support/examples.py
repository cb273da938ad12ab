"""Send every route its example request from the OpenAPI file. Run as a module, this records the
answers."""

import json
import tempfile
from pathlib import Path
from urllib.parse import quote

from gateway.openapi import EXAMPLES
from motjuste import build_pack
from tests.support.gateway import gateway_client
from tests.support.samples import write_world
from tests.support.webhooks import SECRET, signed

# The example requests are phrases that the starter pack answers well; the sample world needs these
# lines for them.
MORE = {
    "en-news.txt": [
        f"{who} a lasting peace."
        for who in ("Farmers want", "Both sides seek", "Trade brings", "We built")
    ],
    "pocket.tsv": ["прочный\tlasting", "мир\tpeace"],
    "memory.tsv": [
        "We need a lasting peace.\tНам нужен прочный мир.",
        "The database is closed.\tБаза данных закрыта.",
        "Open the database.\tОткройте базу данных.",
        "The committee has a database.\tУ комитета есть база данных.",
    ],
}
METHODS = ("get", "post", "put", "patch", "delete")
# OpenAPI has no way to give a file as an example.
FILES = {
    **dict.fromkeys(
        ("/v1/documents/read", "/v1/documents/open", "/v1/documents/save"),
        "Министр обещал исчерпывающий ответ.",
    ),
    "/v1/glossaries/{name}/import": "ru\ten\nответ\tanswer\n",
    "/v1/memories/{name}/import": "ru\ten\nЗакройте файл.\tClose the file.\n",
    "/tmserver/{source_language}/{target_language}/store/{file_name}": "ru\ten\nДа.\tYes.\n",
}


def operations(spec):
    for path, item in spec["paths"].items():
        for method in filter(item.__contains__, METHODS):
            yield (
                method,
                path,
                item[method]
                | {"parameters": item.get("parameters", []) + item[method].get("parameters", [])},
            )


def example_of(spec, schema):
    """A value from the examples of a schema's members, or None if it has none."""
    if "$ref" in schema:
        schema = spec["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    if "example" in schema:
        return schema["example"]
    if "items" in schema:
        return None if (item := example_of(spec, schema["items"])) is None else [item]
    members = {
        name: example_of(spec, member) for name, member in schema.get("properties", {}).items()
    }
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
        if "/webhooks/" in path:
            request |= signed(request.pop("json"))
    elif "requestBody" in operation:
        request["data"] = FILES[path].encode()
    return request | {"query_string": given["query"]}


def make_memory(client, path):
    """Returns the id of an import or of a unit, whichever the route takes."""
    file = FILES["/v1/memories/{name}/import"].replace("Закр", "Откр").replace("Close", "Open")
    job = client.post("/v1/memories/job/import?source=ru&target=en", data=file.encode()).json
    unit = client.get("/v1/memories/job/units").json["units"][0]
    return job["id"] if "/imports/" in path else unit["id"]


def answers(client):
    """Each route, what it documents for the status that came, and the response."""
    spec = client.get("/openapi.json").json
    house = example_request(
        spec, "/v1/glossaries", spec["paths"]["/v1/glossaries"]["post"] | {"parameters": []}
    )
    for method, path, operation in operations(spec):
        client.delete("/v1/glossaries/house")
        if path.startswith("/v1/glossaries") and (method, path) != ("post", "/v1/glossaries"):
            client.post(**house)
        for memory in client.get("/v1/memories").json["memories"]:
            client.delete(f"/v1/memories/{memory['name']}")
        request = example_request(spec, path.replace("{id}", "ID"), operation)
        if path.startswith("/v1/memories") and (method, path) != ("post", "/v1/memories"):
            request["path"] = request["path"].replace("ID", make_memory(client, path))
        response = client.open(method=method, **request)
        yield (
            f"{method.upper()} {path}",
            operation["responses"].get(str(response.status_code), {}),
            response,
        )


def example_client(folder):
    recipe = write_world(folder)
    for name, lines in MORE.items():
        with (folder / name).open("a", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in lines)
    build_pack(recipe, folder / "pack", workers=1, quiet=True)
    return gateway_client(folder / "pack", folder / "data", webhook_secret=SECRET)


def shortened(value):
    if isinstance(value, dict):
        return {name: shortened(member) for name, member in value.items()}
    return [shortened(item) for item in value[:2]] if isinstance(value, list) else value


def record(client):
    wanted = (
        (route, response)
        for route, _, response in answers(client)
        if route.split()[1].startswith(("/v1", "/tmserver"))
    )
    return {route: shortened(response.json) for route, response in wanted if response.is_json}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lines = (
            f"{json.dumps(route)}: {json.dumps(answer, ensure_ascii=False)}"
            for route, answer in record(example_client(Path(scratch))).items()
        )
        EXAMPLES.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
