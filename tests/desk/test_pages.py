"""The three pages in a real browser, against a real desk process and journal."""

from contextlib import closing

import pytest

from desk.browser import DOWN, ENTER, chromium, is_installed
from desk.desk_kit import MARKUP, add_piece, decision_on, desk_process, envelope
from zipsort.station.journal import Journal
from zipsort.station.live import Publisher
from zipsort.station.quality import Quality
from zipsort.station.records import Action
from zipsort.station.state import StateLock

pytestmark = pytest.mark.skipif(not is_installed(), reason="needs chromium and chromium-driver")

PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def url(state):
    with desk_process(state) as url:
        yield url


def picture_shape(browser, id):
    size = "(p => p.complete && p.naturalWidth && [p.naturalWidth, p.naturalHeight])"
    sides = browser.evaluate(f"{size}(document.getElementById(arguments[0]))", id)
    return sides and ("wide" if sides[0] > sides[1] else "tall")


def fits_a_phone(browser):
    return browser.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_review_by_keyboard_alone(browser, state, url):
    for _ in range(4):
        add_piece(state, sideways=True)
    browser.open(url)
    browser.expect("#about", "Piece 1")
    browser.wait_until(lambda: picture_shape(browser, "enlarged") == "wide")
    browser.press("r")
    browser.wait_until(lambda: picture_shape(browser, "piece") == "tall")

    browser.press("1234" + ENTER)
    browser.expect("#problem", "##-###")
    browser.press("12-345" + ENTER)
    browser.expect("#about", "Piece 2")
    assert browser.text("#bin") == "West"

    browser.press("s")
    browser.expect("#about", "Piece 3")
    browser.press(DOWN + DOWN + ENTER + ENTER)
    browser.expect("#about", "Piece 4")
    assert browser.text("#bin") == "Katowice"

    browser.press("n")
    browser.expect("#about", "Piece 2")
    browser.press("u")
    browser.expect("#about", "Piece 4")
    assert decision_on(state, 4) is None
    browser.press("40000" + ENTER)
    browser.expect("#about", "Piece 2")
    browser.press("n")
    browser.expect("#blank", "No rejects are waiting")
    assert [decision_on(state, id) for id in (1, 2, 3, 4)] == [
        ("keyed", "12345", "West"),
        ("no_code", None, "reject"),
        ("keyed", "40017", "Katowice"),
        ("keyed", "40000", "Katowice"),
    ]

    add_piece(state)
    browser.expect("#about", "Piece 5")


def test_the_slower_operator_is_told_and_names_stay_text(browser, state, url):
    add_piece(state), add_piece(state, source=MARKUP)
    browser.open(url, **PHONE)
    browser.expect("#about", "Piece 1")
    with Journal(state) as journal:
        journal.decide(1, Action.KEYED, revision=0, code="40017", bin="Katowice")
    browser.press("12345" + ENTER)
    browser.expect("#notice", "Someone else was first: 40-017")
    assert decision_on(state, 1) == ("keyed", "40017", "Katowice")

    browser.expect("#about", MARKUP)
    assert fits_a_phone(browser)
    browser.press("50000" + ENTER)
    browser.expect("#bin", MARKUP)


def test_live_follows_the_line_and_a_wrong_piece_can_be_keyed(browser, state, url):
    add_piece(state)
    browser.open(url + "live", **PHONE)
    browser.expect("#parts", "stopped")
    with closing(StateLock(state)):
        Publisher(state, "dock", "picamera2").publish_status({"source": None, "printer": "jammed"})
        for _ in range(3):
            add_piece(state, code="40011")
        browser.expect("#read-rate", "75%")
        browser.expect("#parts", "dock: running")
    assert "Printer: jammed" in browser.text("#parts")
    assert browser.text("#bin") == "Katowice"
    assert browser.text("#bins").split() == ["reject", "1", "Katowice", "3"]
    assert browser.text("#reasons").split() == ["Doubtful", "digits", "1"]
    assert fits_a_phone(browser)

    browser.click("#recent button")
    browser.expect("#recent", "marked as wrong")
    assert decision_on(state, 4) == ("wrong", None, None)
    browser.click("#recent a")
    browser.expect("#about", "Piece 4")
    browser.press("10011" + ENTER)
    browser.expect("#bin", "West")
    assert decision_on(state, 4) == ("keyed", "10011", "West")


def test_setup_asks_the_station_for_a_frame(browser, state, url):
    browser.open(url + "setup", **PHONE)
    browser.expect("#blank", "stopped")
    with closing(StateLock(state)):
        station = Publisher(state, "dock", "picamera2")
        browser.wait_until(station.view_is_wanted)
        station.publish_view(envelope(), (0.25, 0.0, 1.0, 1.0), Quality(0.3, 200, 0.0, 32))
        browser.expect("#focus", "blurred")
        assert "32 px" in browser.text("#digits")
        browser.wait_until(lambda: picture_shape(browser, "view"))
        share = browser.evaluate("region.offsetWidth / view.offsetWidth")
    assert share == pytest.approx(0.75, abs=0.01)
    assert fits_a_phone(browser)


def test_a_password_opens_the_pages_and_a_stopped_desk_is_noticed(browser, state, tmp_path):
    (tmp_path / "password").write_text("correct-horse\n", encoding="utf-16")
    add_piece(state)
    with desk_process(state, "--password-file", str(tmp_path / "password")) as url:
        browser.open(url.replace("//", "//nights:correct-horse@"))
        browser.expect("#about", "Piece 1")
        browser.press("n")
        browser.expect("#blank", "No rejects")
    browser.expect("#fault", "does not answer")
    with Journal(state) as journal:
        assert journal.piece(1).decision.operator == "nights"
