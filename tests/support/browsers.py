"""Chromium and Firefox behind one small interface, so that a test can be run in both.

Playwright needs its own build of Firefox, so the stock one is driven through Marionette.
"""

import base64
import shutil
import time
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

import pytest
from marionette_driver import By, Wait
from marionette_driver.errors import StaleElementException
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette
from pypdf import PdfReader

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
FIREFOX_ZONE = "America/Manaus"
# Marionette turns off updates and telemetry. Without DNS, nothing else can leave this machine.
NO_NETWORK = {"network.dns.disabled": True, "network.proxy.type": 0, "network.trr.mode": 5}
PATIENCE = 60


@contextmanager
def firefox_session(folder, downloads):
    if not FIREFOX:
        pytest.skip("Firefox is not installed, so pages and the app are not tried in it")
    saving = {"browser.download.folderList": 2, "browser.download.dir": str(downloads)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", FIREFOX_ZONE)
        browser = Marionette(
            app="fxdesktop",
            bin=FIREFOX,
            port=0,
            headless=True,
            prefs=NO_NETWORK | saving | {"browser.download.alwaysOpenPanel": False},
            workspace=str(folder),
            gecko_log=str(folder / "gecko.log"),
        )
    try:
        browser.start_session()
        browser.set_window_rect(width=1280, height=900)
        # A search for an element waits this many seconds for it to appear.
        browser.timeout.implicit = PATIENCE
        yield browser
    finally:
        browser.cleanup()
        # That leaves a fresh profile, whose own cleaning would fail noisily as Python exits.
        browser.instance.profile.restore = False


class User:
    def texts(self, selector):
        script = "s => [...document.querySelectorAll(s)].map(each => each.innerText.trim())"
        return self.run(script, selector)

    def wait_for_text(self, selector, text):
        deadline = time.monotonic() + PATIENCE
        while text not in self.texts(selector):
            assert time.monotonic() < deadline, f"no {selector} says {text}"
            time.sleep(0.05)

    def choose(self, selector, text):
        """Picks an option of a list, and waits until the page has been drawn with it."""
        script = """([selector, text]) => {
          const list = document.querySelector(selector);
          list.value = [...list.options].find((each) => each.text === text).value;
          list.dispatchEvent(new Event("change", { bubbles: true }));
        }"""
        self.wait_for_text(f"{selector} option", text)
        self.run(script, [selector, text])
        self.wait_for_text(f"{selector} [selected]", text)

    def printed(self):
        """The text of each page, as the browser would print what it shows."""
        pages = PdfReader(BytesIO(self.pdf())).pages
        return [" ".join(page.extract_text().split()) for page in pages]


class ChromiumUser(User):
    def __init__(self, page):
        page.set_default_timeout(1000 * PATIENCE)
        self.page = page
        self.go, self.click, self.run = page.goto, page.click, page.evaluate

    def wait(self, selector):
        self.page.wait_for_selector(selector, state="attached")

    def type(self, text):
        first, *others = text.split("\t")
        self.page.keyboard.type(first)
        for each in others:
            self.page.keyboard.press("Tab")
            self.page.keyboard.type(each)

    def give(self, path):
        self.page.set_input_files("input[type=file]", path)

    def download(self, button):
        with self.page.expect_download() as download:
            self.click(button)
        download.value.save_as(path := Path(download.value.suggested_filename).resolve())
        return path

    def pdf(self):
        return self.page.pdf(prefer_css_page_size=True)


class FirefoxUser(User):
    def __init__(self, firefox, downloads):
        self.firefox, self.downloads = firefox, downloads
        self.go = firefox.navigate

    def wait(self, selector):
        return self.firefox.find_element(By.CSS_SELECTOR, selector)

    def click(self, selector):
        """The page may draw the element again between finding and clicking it."""
        Wait(self.firefox, PATIENCE, ignored_exceptions=StaleElementException).until(
            lambda _: self.wait(selector).click() or True
        )

    def run(self, function, argument=None):
        return self.firefox.execute_script(f"return ({function})(arguments[0])", [argument])

    def type(self, text):
        keys = text.replace("\t", Keys.TAB).replace("\n", Keys.ENTER)
        self.firefox.actions.sequence("key", "keyboard").send_keys(keys).perform()

    def give(self, path):
        self.wait("input[type=file]").send_keys(str(path))

    def download(self, button):
        def finished(_):
            paths = set(self.downloads.iterdir()) - earlier
            is_whole = (
                len(paths) == 1 and min(paths).suffix != ".part" and min(paths).stat().st_size
            )
            return is_whole and min(paths)

        earlier = set(self.downloads.iterdir())
        self.click(button)
        return Wait(self.firefox, PATIENCE).until(finished)

    def pdf(self):
        reply = self.firefox._send_message("WebDriver:Print", {"orientation": "landscape"})
        return base64.b64decode(reply["value"])
