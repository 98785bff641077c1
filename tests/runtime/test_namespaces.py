"""A coordinator and two worker hosts, each with a network namespace and a home of its own."""

import contextlib
import os
import shutil
import subprocess

import pytest

from support import Chain, finish, random_links, random_pairs, run, running, start, wait_until

HOSTS = {"head": "10.77.0.1", "one": "10.77.0.2", "two": "10.77.0.3"}


def space(host):
    return f"actors-{os.getpid()}-{host}"


def ip(host, command):
    subprocess.run(["ip", "-n", space(host), *command.split()], check=True)


@pytest.fixture(scope="module")
def network():
    if (
        not shutil.which("ip")
        or subprocess.run(["ip", "netns", "add", space("switch")], capture_output=True).returncode
    ):
        pytest.skip("network namespaces need iproute2 and root")
    try:
        ip("switch", "link add bridge up type bridge")
        for host, address in HOSTS.items():
            subprocess.run(["ip", "netns", "add", space(host)], check=True)
            ip("switch", f"link add to-{host} up master bridge type veth peer name wire netns {space(host)}")
            for command in (f"address add {address}/24 dev wire", "link set wire up", "link set lo up"):
                ip(host, command)
        yield
    finally:
        for host in ["switch", *HOSTS]:
            subprocess.run(["ip", "netns", "delete", space(host)], capture_output=True)


@pytest.fixture(scope="module")
def hosts(network, tmp_path_factory):
    """The coordinator, and for each host the options that run a command on it."""
    on = {h: {"home": tmp_path_factory.mktemp(h), "prefix": ["ip", "netns", "exec", space(h)]} for h in HOSTS}
    up = "--workers", 0, "--listen", HOSTS["head"]
    with contextlib.ExitStack() as stack:
        head = Chain(on["head"]["home"], *up, prefix=on["head"]["prefix"], env={"ACTORS_HEARTBEAT": "0.5"})
        stack.enter_context(head)
        for host, workers in (("one", 2), ("two", 1)):
            stack.enter_context(running("worker", head.file, "--workers", workers, **on[host]))
        head.wait_for(3)
        yield head, on


@pytest.fixture(scope="module")
def questions(tmp_path_factory):
    folder = tmp_path_factory.mktemp("work")
    links = random_links(folder / "links", 82_000, 950_000)
    batch = "batch", random_pairs(folder / "pairs", 82_000, 100_000), "-g", links
    return {
        "ladder": ("query", "amber", "urges"),
        "batch": batch,
        "greedy": ("fvs", "--method", "greedy", "-g", links),
    }


def assert_as_on_one_machine(hosts, *arguments):
    head, on = hosts
    remote = run(*arguments, "--connect", head.file, **on["one"])
    assert remote.returncode == 0 and remote.stdout == run(*arguments).stdout != ""


@pytest.mark.parametrize("question", ["ladder", "batch", "greedy"])
def test_three_hosts_answer_as_one_machine_does(hosts, questions, question):
    assert_as_on_one_machine(hosts, *questions[question])


def test_three_hosts_give_the_papers_ladders(hosts, public_data):
    ladders = public_data / "ladders"
    assert_as_on_one_machine(hosts, "batch", ladders / "ang-pairs.txt", "-g", ladders / "ang-words.txt")


def test_answers_are_the_same_across_a_partition_that_heals(hosts, questions):
    head, on = hosts
    expected = {name: run(*question).stdout for name, question in questions.items()}
    _, pairs, *graph = questions["batch"]
    lines = pairs.read_text().splitlines(keepends=True)
    out = pairs.with_name("out")
    batch = start("batch", "-", *graph, "-o", out, "--connect", head.file, stdin=subprocess.PIPE, **on["one"])
    batch.stdin.writelines(lines[:50_000])
    wait_until(out.exists)

    ip("switch", "link set to-two nomaster")
    others = {
        name: start(*questions[name], "--connect", head.file, **on["one"]) for name in ("ladder", "greedy")
    }
    batch.stdin.writelines(lines[50_000:75_000])
    head.wait_for(2)
    assert {name: finish(process).stdout for name, process in others.items()}.items() <= expected.items()

    ip("switch", "link set to-two master bridge")
    head.wait_for(3)
    assert finish(batch, "".join(lines[75_000:])).returncode == 0
    assert out.read_text() == expected["batch"]
