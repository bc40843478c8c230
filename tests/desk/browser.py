"""Just enough of a WebDriver client to work a page in headless Chromium."""

import base64
import http.client
import json
import os
import re
import shutil
import subprocess
import time
from contextlib import contextmanager

ENTER, DOWN, UP = "\ue007", "\ue015", "\ue013"
PATIENCE_S = 60
FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--no-proxy-server"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-dev-shm-usage",
    *(["--no-sandbox"] if os.geteuid() == 0 else []),
]


def is_installed():
    return bool(shutil.which("chromium") and shutil.which("chromedriver"))


@contextmanager
def chromium():
    with subprocess.Popen(
        ["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True
    ) as driver:
        try:
            started = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
            browser = Browser(int(next(filter(None, started))[1]))
            try:
                yield browser
            finally:
                browser.call("DELETE", "")
        finally:
            driver.terminate()


class Browser:
    def __init__(self, port):
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=2 * PATIENCE_S)
        self._session = "/session"
        options = {"goog:chromeOptions": {"binary": shutil.which("chromium"), "args": FLAGS}}
        session = self.call("POST", "", capabilities={"alwaysMatch": options})
        self._session += f"/{session['sessionId']}"

    def call(self, method, path, **body):
        content = json.dumps(body) if method == "POST" else None
        self._connection.request(method, self._session + path, content)
        response = self._connection.getresponse()
        value = json.load(response)["value"]
        assert response.status == 200, value["message"]
        return value

    def open(self, url, width=1280, height=800):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
        self.call(
            "POST", "/goog/cdp/execute", cmd="Emulation.setDeviceMetricsOverride", params=metrics
        )
        self.call("POST", "/url", url=url)

    def evaluate(self, expression, *arguments):
        return self.call("POST", "/execute/sync", script=f"return {expression}", args=arguments)

    def text(self, selector):
        return self.evaluate("document.querySelector(arguments[0])?.innerText ?? ''", selector)

    def press(self, keys):
        """Type into whatever has the focus."""
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.call("POST", "/actions", actions=[{"type": "key", "id": "keys", "actions": strokes}])

    def click(self, selector):
        (element,) = self.call("POST", "/element", using="css selector", value=selector).values()
        self.call("POST", f"/element/{element}/click")

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            assert time.monotonic() < deadline, f"the page says: {self.text('body')}"
            time.sleep(0.02)

    def expect(self, selector, text):
        self.wait_until(lambda: text in self.text(selector))

    def screenshot(self):
        return base64.b64decode(self.call("GET", "/screenshot"))
