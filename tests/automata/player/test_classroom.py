"""A live class, on loopback alone."""

import asyncio
import re
import signal
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import httpx
import pytest
import segno
from playwright.sync_api import expect

from automata.player.serving import fairness
from automata.player.serving.fairness import Busy, Lane, Rates
from automata.player.serving.invitation import Invitation
from circuits import InputError
from tests.support import COMMAND, refusal, tool

NGINX = """
daemon off; master_process off; pid nginx.pid; events {}
http {
  access_log off; client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t;
  scgi_temp_path t; proxy_set_header Host hub.example; proxy_max_temp_file_size 0;
  server {
    listen 127.0.0.1:OUTER;
    location /user/ada/proxy/ { proxy_pass http://127.0.0.1:INNER/; }
    location /kept/ { proxy_pass http://127.0.0.1:INNER; }
  }
}
"""


@pytest.fixture(scope="module")
def room():
    options = "serve --no-browser --port 0 --host 127.0.0.1 --public-url https://hub.example/user/ada/proxy"
    pipe = subprocess.PIPE
    with subprocess.Popen([*COMMAND, *options.split()], stdout=pipe, stderr=pipe, text=True) as process:
        try:
            said = "".join(process.stdout.readline() for _ in range(4))
            link, secret = re.search(r"(https://hub.example/user/ada/proxy/(\w+)/)", said).groups()
            port = re.search(r"port (\d+)", said)[1]
            root = f"http://127.0.0.1:{port}/"
            yield SimpleNamespace(
                said=said, link=link, secret=secret, port=port, root=root, url=f"{root}{secret}/"
            )
            process.send_signal(signal.SIGINT)
            _, errors = process.communicate(timeout=30)
        finally:
            process.kill()
    assert (process.returncode, errors) == (0, "")


@pytest.fixture
def student(room):
    with httpx.Client(base_url=room.url, trust_env=False, timeout=20, verify=False) as client:
        assert client.get("").status_code == 200
        yield client


@pytest.mark.parametrize("route", ["", "scene", "edit/new", "polarization?z=0.5", "run.html", "run.jsonl"])
def test_every_route_needs_the_secret(room, student, route):
    assert student.get(route).status_code == 200
    for wrong in ["", "a" * 16 + "/", room.secret[:-1] + "/", room.secret + "a/", "é/"]:
        response = student.get(room.root + wrong + route)
        assert response.status_code == 403
        assert room.secret not in response.text


def test_a_class_gets_what_a_lone_reader_gets(student, url):
    route = "edit/erase:1?length=64&bits=20&seed=1"
    assert student.get(route).json() == httpx.get(url + route, trust_env=False).json()


def test_refusals(room, student):
    assert "plain HTTP" in room.said
    assert student.get("scene", headers={"Host": "HUB.example:443"}).status_code == 200
    for host in ["other.example", "hub.example.other.example", "127.0.0.1.example"]:
        assert student.get("scene", headers={"Host": host}).status_code == 403
    assert student.get("scene?code=" + "F" * 9000).status_code == 414
    assert student.request("GET", "scene", content="x").status_code == 413
    assert student.get("scene?length=512&bits=1").status_code == 400
    for key in ["code-file", "replay", "ranking", "frozen"]:
        assert "unknown key" in student.get(f"scene?{key}=a.txt").text
    assert "no lesson" in student.get("scene?lesson=a.md").text


def test_a_greedy_student_is_refused_and_a_neighbour_is_not(room, student):
    with ThreadPoolExecutor(6) as threads:
        answers = list(threads.map(student.get, ["scene?length=128&bits=64"] * 6))
    assert {answer.status_code for answer in answers} == {200, 429}
    refused = next(answer for _ in range(500) if (answer := student.get("scene?v=9")).status_code != 400)
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "1")
    student.cookies.clear()
    student.get("")
    assert student.get("scene").status_code == 200


def test_a_rate_is_per_client_and_comes_back():
    now = 0
    rates = Rates(lambda: now)
    for allowed in (fairness.BURST, fairness.RATE):
        for _ in range(allowed):
            rates.charge(1)
        with pytest.raises(Busy, match="429"):
            rates.charge(1)
        rates.charge(2)
        now += 1


@pytest.mark.parametrize(
    ("clients", "statuses"),
    [
        ([1, 1, 1], [200, 200, 429]),
        ([1, 2, 3, 4], [200, 200, 200, 503]),
        ([7, 8, 9, 1], [200, 200, 503, 200]),
    ],
)
def test_a_lane_is_bounded_and_keeps_room_for_earlier_clients(clients, statuses):
    async def ask(lane, client):
        try:
            async with lane.turn(client):
                await asyncio.sleep(0)
        except Busy as busy:
            return busy.args[0]
        return 200

    async def twice():
        lane = Lane(1, 2, "full")
        return [await asyncio.gather(*(ask(lane, client) for client in clients)) for _ in range(2)]

    with ThreadPoolExecutor(1) as thread:  # Playwright may have a loop in this one
        assert thread.submit(asyncio.run, twice()).result() == [statuses, statuses]


def test_the_class_shares_a_page_but_not_a_random_block(room, student):
    def opened(_):
        with httpx.Client(base_url=room.url, trust_env=False, timeout=60, verify=False) as client:
            client.get("")
            return client.get("scene?lesson=unknowns&page=5")

    with ThreadPoolExecutor(24) as threads:  # more than the long lane holds
        answers = list(threads.map(opened, range(24)))
    assert {(answer.status_code, answer.content) for answer in answers} == {(200, answers[0].content)}
    for route in ["scene?length=32&bits=16", "edit/new?length=32&bits=16&seed=1"]:
        assert student.get(route).json()["address"] != student.get(route).json()["address"]


def test_only_a_class_has_a_budget(student, url):
    route = "scene?length=64&bits=4&list=256&seed=1"
    refused = student.get(route)
    assert (refused.status_code, "a list of at most 128" in refused.text) == (400, True)
    assert student.get(route.replace("256", "128")).status_code == 200
    assert httpx.get(url + route, trust_env=False, timeout=60).status_code == 200


def test_the_link_for_all_addresses_names_a_real_one(monkeypatch):
    cards = {"lo": "127.0.0.1", "docker0": "198.51.100.1", "wlan0": "192.0.2.7"}
    adapters = [SimpleNamespace(nice_name=name, ips=[SimpleNamespace(ip=ip)]) for name, ip in cards.items()]
    monkeypatch.setattr("ifaddr.get_adapters", lambda: adapters)
    first, mapped = Invitation.to("0.0.0.0", 8421), Invitation.to("0.0.0.0", 8421, "http://Laptop.example:80")
    assert first.places == ("http://192.0.2.7:8421/", "http://198.51.100.1:8421/")
    assert mapped.places == ("http://Laptop.example:80/",)
    assert "laptop.example" in mapped.hosts
    assert first.secret != mapped.secret
    del adapters[1:]
    with pytest.raises(InputError, match="no network"):
        Invitation.to("0.0.0.0", 8421)


@pytest.mark.parametrize(
    "option", ["--host laptop", "--public-url hub", "--public-url http://a:99999", "--public-url http://a/?b"]
)
def test_a_bad_place_is_refused(option):
    assert f"{option.split()[0]} must be" in refusal(f"serve --no-browser --port 0 {option}")


@pytest.fixture
def proxy(room, tmp_path):
    nginx = tool("nginx", "/usr/sbin/nginx")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (tmp_path / "conf").write_text(NGINX.replace("OUTER", str(port)).replace("INNER", room.port))
    with subprocess.Popen([nginx, "-p", tmp_path, "-c", "conf", "-e", "errors"]) as process:
        while not (tmp_path / "nginx.pid").exists():  # which it writes once it listens
            assert process.poll() is None
            time.sleep(0.02)
        yield f"http://127.0.0.1:{port}/"
        process.kill()


@pytest.mark.parametrize("prefix", ["user/ada/proxy/", "kept/"])
def test_through_a_proxy_that_strips_its_prefix_or_keeps_it(room, student, proxy, prefix):
    page = student.get(proxy + prefix + room.secret, follow_redirects=True)
    assert (page.status_code, str(page.url)) == (200, f"{proxy}{prefix}{room.secret}/")
    assert student.get(f"{page.url}edit/erase:1?code=2FU&erase=0").json()["erased"] == [0, 1]
    assert student.get(proxy + prefix + "scene").status_code == 403


@pytest.mark.thorough
def test_the_page_behind_a_proxy_invites_explains_retries_and_saves(room, proxy, browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{proxy}user/ada/proxy/{room.secret}/?invite#code=2FU")
        expect(page.locator("#join-link")).to_have_text(room.link)
        picture = segno.make_qr(room.link).svg_data_uri(light="#fff", omitsize=True)
        expect(page.locator("#join img")).to_have_attribute("src", picture)
        page.click("#join button")
        expect(page.locator("#stage")).to_have_attribute("aria-busy", "false")
        assert [cookie["path"].rstrip("/") for cookie in context.cookies()] == [
            f"/user/ada/proxy/{room.secret}"
        ]
        page.route("**/edit/**", lambda route: route.fulfill(status=503, body="the server is busy"), times=1)
        with page.expect_response(lambda response: "/edit/new" in response.url and response.ok):
            page.keyboard.press("n")
            expect(page.locator("#problem-text")).to_have_text("The server is busy. Trying again…")
        expect(page.locator("#problem")).to_be_hidden()
        page.click("#show-more")
        with page.expect_download() as download:
            page.click("#save-page")
        assert download.value.suggested_filename == "run.html"
        assert room.secret not in download.value.path().read_text(encoding="utf-8")
