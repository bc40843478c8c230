import http.client
import socket
from urllib.parse import urlsplit

import pytest

from desk.desk_kit import add_piece, decision_on, desk_process
from zipsort.cli import main
from zipsort.desk.guard import FAILURE_COUNTS_S, MAX_FAILED_LOGINS
from zipsort.station.journal import Journal
from zipsort.station.state import picture_path

PASSWORD = "zażółć gęślą"
ROUTES = ["/", "/live", "/api/live", "/api/pieces/1/piece.jpg", "/export.zip", "/static/desk.css"]
DECISIONS, NO_CODE = "/api/pieces/1/decisions", {"action": "no_code", "revision": 0}


@pytest.fixture(autouse=True)
def one_reject(state):
    add_piece(state)


def statuses(client, **options):
    return {client.get(route, buffered=True, **options).status_code for route in ROUTES}


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8080", 200),
        ("127.0.0.1", 200),
        ("[::1]:8080", 200),
        ("other.example", 403),
        ("localhost.other.example", 403),
        ("127.0.0.1.other.example:8080", 403),
    ],
)
def test_on_loopback_a_foreign_host_is_refused(client, host, status):
    assert statuses(client, headers={"Host": host}) == {status}


@pytest.mark.parametrize(
    "request_options",
    [
        {"json": NO_CODE, "headers": {"Origin": "http://other.example"}},
        {"json": NO_CODE, "headers": {"Origin": "http://localhost:9999"}},
        {"json": NO_CODE, "headers": {"Origin": "null"}},
        {"json": NO_CODE, "headers": {"Sec-Fetch-Site": "same-site"}},
        {"data": NO_CODE},
        {"data": '{"action": "no_code", "revision": 0}', "content_type": "text/plain"},
        {"data": "{", "content_type": "application/json"},
        {"data": "[" * 500, "content_type": "application/json"},
        {"json": [NO_CODE]},
        {"json": {"action": "delete", "revision": 0}},
        {"json": NO_CODE | {"code": "0" * 5000}},
    ],
)
def test_a_cross_site_or_malformed_change_is_refused(state, client, request_options):
    assert 400 <= client.post(DECISIONS, **request_options).status_code < 500
    assert decision_on(state, 1) is None


def test_another_site_may_link_to_a_page_but_not_embed_a_picture(client):
    elsewhere = {"Sec-Fetch-Site": "cross-site"}
    page = client.get("/live", headers=elsewhere)
    assert page.status_code == 200
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]
    assert client.get("/api/pieces/1/piece.jpg", headers=elsewhere).status_code == 403


def test_a_password_guards_every_route_and_names_the_operator(state, client_with):
    client = client_with(on_loopback=False, password=PASSWORD)
    assert statuses(client) == statuses(client, auth=("day shift", "guess")) == {401}
    assert client.get("/").headers["WWW-Authenticate"].startswith("Basic")
    assert statuses(client, auth=("day shift", PASSWORD), headers={"Host": "pi.local"}) == {200}
    client.post(DECISIONS, json=NO_CODE, auth=("day\x1b shift", PASSWORD))
    with Journal(state) as journal:
        assert journal.piece(1).decision.operator == "day shift"


def test_wrong_passwords_bring_a_pause(client_with):
    now = [0.0]
    client = client_with(password=PASSWORD, clock=lambda: now[0])
    for _ in range(MAX_FAILED_LOGINS):
        client.get("/", auth=("", "guess"))
    assert client.get("/", auth=("", PASSWORD)).status_code == 429
    now[0] += FAILURE_COUNTS_S + 1
    assert client.get("/", auth=("", PASSWORD)).status_code == 200


def test_no_route_leaves_the_state_folder(state, client, tmp_path):
    outside = picture_path(state, 1).rename(tmp_path / "private.jpg")
    picture_path(state, 1).symlink_to(outside)
    client.post(DECISIONS, json=NO_CODE)
    assert b"JFIF" not in client.get("/export.zip").data
    for route in ["/api/pieces/1/piece.jpg", "/static/../app.py", f"/api/pieces/{10**30}/code.jpg"]:
        assert client.get(route).status_code == 404


def test_another_address_needs_a_good_password(state, tmp_path, capsys):
    command = ["desk", "--state", str(state), "--host", "0.0.0.0"]
    assert main(command) == 2
    assert "needs a password" in capsys.readouterr().err
    (tmp_path / "password").write_text("\n")
    assert main([*command, "--password-file", str(tmp_path / "password")]) == 2
    assert "at least 8" in capsys.readouterr().err


def test_a_taken_port_and_a_mistyped_folder_are_explained(state, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["desk", "--state", str(state), "--port", str(taken.getsockname()[1])]) == 1
    assert "--port" in capsys.readouterr().err
    assert main(["desk", "--state", str(state / "typo")]) == 2


def test_the_real_server_is_on_loopback_and_limits_requests(state):
    def status(method, path, **headers):
        connection = http.client.HTTPConnection(address.netloc)
        connection.request(method, path, headers=headers)
        with connection.getresponse() as response:
            connection.close()
            return response.status

    with desk_process(state) as url:
        address = urlsplit(url)
        assert address.hostname == "127.0.0.1"
        assert status("GET", "/api/review") == 200
        assert status("GET", "/api/review", Host="other.example") == 403
        assert status("POST", DECISIONS, **{"Content-Length": "100000000"}) == 413
