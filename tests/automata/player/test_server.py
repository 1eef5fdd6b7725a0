import httpx
import pytest

from automata.player.serving import server


@pytest.fixture
def client(url):
    with httpx.Client(base_url=url, trust_env=False, timeout=30) as client:
        yield client
        assert client.get("/scene").json()["erased"] == [5, 6, 7]  # whatever it refused, it goes on


def test_it_listens_on_loopback_only():
    with server.listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("host", ["lecture.example", "localhost.example", "127.0.0.1.example:80", ""])
def test_a_foreign_host_is_refused(client, host):
    response = client.get("/", headers={"Host": host})
    assert (response.status_code, "answers only at 127.0.0.1" in response.text) == (403, True)


def test_localhost_is_not_foreign(client):
    assert client.get("/", headers={"Host": "localhost:9000"}).status_code == 200


def test_an_oversized_request_is_refused(client):
    long_address, body = (
        client.get("/scene?code=" + "2" * 60_000),
        client.post("/scene", content=b"2" * 60_000),
    )
    assert (long_address.status_code, "limit of 8,192 bytes" in long_address.text) == (414, True)
    assert (body.status_code, "too large" in body.text) == (413, True)


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("/scene?code=" + "2F" * 9 + "U", "N = 512 is past the limit of 256 for the player"),
        ("/scene?depth=1000000000", "past the limit"),
        ("/run.html?length=4194304&bits=1", "past the limit"),
        ("/run.jsonl?code=2F", "1 subtree missing"),
        ("/scene?step=999", "from 0 to 64"),
        ("/scene?lesson=butterfly&page=0", "from 1 to"),
        ("/scene?code=%ff%00", "position 1"),
        ("/edit/<b>", "no edit '<b>'"),
    ],
)
def test_bad_input_is_named_in_plain_text(client, path, cause):
    response = client.get(path)
    assert (response.status_code, response.headers["content-type"]) == (400, "text/plain; charset=utf-8")
    assert cause in response.text


def test_an_edit_that_shortens_the_run_keeps_the_nearest_step(client):
    scene = client.get("/edit/erase:4?step=63").json()
    assert scene["step"] == len(scene["steps"]) == scene["failure"]["step"]
