"""`rap serve` and a headless Chromium, for the page's tests and its screenshot."""

import contextlib
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import WebDriverWait


@contextlib.contextmanager
def served(rap: Path) -> Iterator[str]:
    """Gives the page's address."""
    with subprocess.Popen([rap, "serve", "--no-open"], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


@contextlib.contextmanager
def chromium(downloads: Path) -> Iterator[Any]:
    options = webdriver.ChromeOptions()
    options.add_argument("--headless=new")
    options.add_argument("--disable-dev-shm-usage")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium has none for root.
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    driver = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
    try:
        yield driver
    finally:
        driver.quit()


def show(driver: Any, width: int, height: int, dark: bool = False) -> None:
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
    driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [
        {"name": "prefers-color-scheme", "value": "dark" if dark else "light"}]})


def wait_for(driver: Any, selector: str, text: str = "") -> Any:
    """Gives the first element that is shown and has the text."""
    find = """return [...document.querySelectorAll(arguments[0])].find(
        (own) => own.checkVisibility() && own.textContent.includes(arguments[1]))"""
    return WebDriverWait(driver, 120, 0.05).until(
        lambda _: driver.execute_script(find, selector, text), f"no {selector} with {text!r}")
