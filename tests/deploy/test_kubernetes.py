"""The manifests, as kustomize renders them. No cluster is involved."""

import subprocess
from pathlib import Path

import kubernetes_validate
import pytest
import yaml

from motjuste.cli import main
from shared.settings import PACK_SERVICES, STANDARD_SERVICES, load_settings
from tests.support.servers import tool

FOLDER = Path(__file__).parents[2] / "deploy" / "kubernetes"
KUBERNETES = "1.32"


@pytest.fixture(scope="module", params=["base", "dask", "engine"])
def rendered(request):
    command = [tool("kubectl"), "kustomize", FOLDER / request.param]
    return list(
        yaml.safe_load_all(
            subprocess.run(command, capture_output=True, check=True, timeout=120).stdout
        )
    )


def of_kind(rendered, *kinds):
    return {
        resource["metadata"]["name"].removeprefix("motjuste-"): resource
        for resource in rendered
        if resource["kind"] in kinds
    }


def pods(rendered):
    return {
        name: resource["spec"]["template"]
        for name, resource in of_kind(rendered, "Deployment", "StatefulSet", "Job").items()
    }


def selected(rendered, labels):
    return {
        name
        for name, pod in pods(rendered).items()
        if labels.items() <= pod["metadata"]["labels"].items()
    }


def test_every_resource_fits_its_schema(rendered):
    assert len(rendered) > 40
    for resource in rendered:
        kubernetes_validate.validate(resource, KUBERNETES, strict=True)


@pytest.mark.parametrize("name", ["gateway", *PACK_SERVICES])
def test_a_stateless_server_has_its_own_probes_autoscaler_and_budget(rendered, name):
    assert_scales_alone(rendered, name)


@pytest.mark.parametrize("rendered", ["engine"], indirect=True)
def test_the_engine_scales_alone_too_and_reads_no_pack(rendered):
    assert_scales_alone(rendered, "engine")
    [(name, settings)] = of_kind(rendered, "ConfigMap").items()
    assert load_settings(settings["data"]).engines
    pod = pods(rendered)["engine"]["spec"]
    assert pod["containers"][0]["envFrom"] == [{"configMapRef": {"name": f"motjuste-{name}"}}]
    assert {volume["name"] for volume in pod["volumes"]} == {"tmp", "downloads"}


def services_in(rendered):
    return [*STANDARD_SERVICES, *({"engine"} & pods(rendered).keys())]


def assert_scales_alone(rendered, name):
    pod = pods(rendered)[name]
    # Which its command is given.
    assert pod["metadata"]["labels"]["app.kubernetes.io/component"] == name
    assert {"readinessProbe", "livenessProbe", "startupProbe"} <= set(pod["spec"]["containers"][0])
    assert (
        of_kind(rendered, "HorizontalPodAutoscaler")[name]["spec"]["scaleTargetRef"]["name"]
        == f"motjuste-{name}"
    )
    budget = of_kind(rendered, "PodDisruptionBudget")[name]
    assert selected(rendered, budget["spec"]["selector"]["matchLabels"]) == {name}


def test_the_gateways_addresses_lead_to_each_services_pods(rendered):
    [settings] = [
        load_settings(resource["data"]) for resource in of_kind(rendered, "ConfigMap").values()
    ]
    assert settings.needs_keys
    assert sorted(settings.replicas) == sorted(services_in(rendered))
    for name in services_in(rendered):
        service = of_kind(rendered, "Service")[name]
        assert settings.replicas[name] == (
            f"{service['metadata']['name']}:{service['spec']['ports'][0]['port']}",
        )
        assert selected(rendered, service["spec"]["selector"]) == {name}


def test_every_container_is_unprivileged_read_only_and_bounded(rendered):
    assert pods(rendered).keys() >= {"gateway", "redis", "build", *STANDARD_SERVICES}
    for pod in pods(rendered).values():
        [container] = pod["spec"]["containers"]
        assert (
            pod["spec"]["securityContext"]["runAsNonRoot"]
            and container["securityContext"]["readOnlyRootFilesystem"]
        )
        assert container["resources"]["requests"] and container["resources"]["limits"]


def test_services_and_redis_hear_only_the_gateway_and_dask_only_the_build(rendered):
    callers = {name: set() for name in pods(rendered)}
    policies = of_kind(rendered, "NetworkPolicy")
    assert selected(rendered, policies["default"]["spec"]["podSelector"]["matchLabels"]) == set(
        callers
    )
    for policy in policies.values():
        for name in selected(rendered, policy["spec"]["podSelector"]["matchLabels"]):
            for rule in policy["spec"].get("ingress", ()):
                peers = [
                    peer["podSelector"]["matchLabels"]
                    for peer in rule.get("from", ())
                    if "podSelector" in peer
                ]
                callers[name].update(
                    *(selected(rendered, peer) for peer in peers), () if peers else {"anyone"}
                )
    assert all(
        callers[name] == {"gateway"} for name in (*services_in(rendered), "redis")
    ) and callers["gateway"] == {"anyone"}
    assert callers.get("dask-scheduler") in (None, {"build", "dask-scheduler", "dask-worker"})


def test_the_build_job_uses_options_that_exist_and_shares_its_volumes_with_dask(rendered):
    containers = {name: pod["spec"]["containers"][0] for name, pod in pods(rendered).items()}
    name, *arguments = containers["build"]["args"]
    known = {
        option for parameter in main.get_command(None, name).params for option in parameter.opts
    }
    assert {"--out"} <= {word for word in arguments if word.startswith("--")} <= known
    assert ("--scheduler" in arguments) == ("dask-worker" in containers)
    for role in containers.keys() & {"dask-scheduler", "dask-worker"}:
        assert containers[role]["volumeMounts"] == containers["build"]["volumeMounts"]
