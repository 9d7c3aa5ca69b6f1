"""The page of `rap serve` in a real browser. `make test-page` runs it."""

import base64
import json
import os
import subprocess
import time
from pathlib import Path

import openpyxl
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select

from browser import chromium, served, show, wait_for
from conftest import Rap


class Page:
    def __init__(self, driver, downloads):
        self.driver, self.downloads = driver, downloads

    def __call__(self, selector, text=""):
        return wait_for(self.driver, selector, text)

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def upload(self, file):
        self.all("#file")[0].send_keys(str(file))
        self("#file-name", file.name)

    def type(self, selector, text):
        self(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text)

    def save(self, selector, text):
        link = self(selector, text)
        file = self.downloads / link.get_attribute("download")
        file.unlink(missing_ok=True)
        link.click()
        for _ in range(600):
            if file.exists() and file.stat().st_size:
                return file
            time.sleep(0.05)
        raise AssertionError(f"{file.name} was not saved")

    def proved(self):
        """The answer, once it is also that of the command shown, run on the files offered."""
        self("#status", "Proved best")
        for link in self.all("#needed-files a"):
            self.save("#needed-files a", link.text)
        command = self("#command").get_attribute("textContent")
        printed = subprocess.run(f"{command} --format json", shell=True, cwd=self.downloads,
                                 env={"PATH": f"{Rap.program.parent}:{os.environ['PATH']}"},
                                 capture_output=True, check=True).stdout
        answer = json.loads(self.save("#downloads a", "JSON").read_text())
        assert {**answer, "seconds": 0} == {**json.loads(printed), "seconds": 0}
        assert float(self("#headline dd").text.replace("1 - ", "")) in (
            pytest.approx(answer["reliability"]), pytest.approx(answer["unreliability"], rel=1e-4))
        return answer


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    downloads = tmp_path_factory.mktemp("downloads")
    with served(Rap.program) as address, chromium(downloads) as driver:
        yield address, Page(driver, downloads)


@pytest.fixture
def page(browser):
    address, page = browser
    show(page.driver, 1280, 2400)
    page.driver.get(address)
    yield page
    assert [entry for entry in page.driver.get_log("browser") if entry["level"] == "SEVERE"] == []


def test_from_a_messy_workbook_to_a_design(page, rap, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Cover"
    book.active.append(["Offers, second round"])
    parts = book.create_sheet("Parts")
    for row in [["Station"], [], ["Subsystem", "Component", "Goodness", "Cost (EUR)", "Supplier"],
                ["pump", "small", 0.9, 1000, "A"], [None, "large", 0.97, "€2,400", "B"],
                ["valve", "swing", 0.95, 300, "A"], [None, "old", 0.8, 120, "C"],
                ["# prices of March"]]:
        parts.append(row)
    for cell in ("B6", "B7"):
        parts[cell].font = openpyxl.styles.Font(strike=True)
    book.save(tmp_path / "offers.xlsx")
    page.upload(tmp_path / "offers.xlsx")
    page("#messages .fault", "no 'reliability' column")
    page("#status", "missing")
    page("#line-1.left-out", "above the header")
    page("#line-7 td.doubt", "struck through")
    assert Select(page("#sheet-name")).first_selected_option.text == "Parts"

    Select(page("#role-2")).select_by_value("reliability")
    page("#limits small", "needs at least 1120")
    page.type("[data-limit=cost]", "5000")
    expected = rap.json("solve", tmp_path / "offers.xlsx", "--column=Goodness=reliability",
                        "--limit=cost=5000")
    assert page.proved()["design"] == expected["design"]
    assert page.save("#downloads a", "CSV").read_text().startswith("subsystem,component,count")
    assert "<svg" in page.save("#downloads a", "SVG").read_text()
    assert page("#diagram").get_property("naturalWidth") > 0

    page("#trade-off:not(.stale) #plot")
    ActionChains(page.driver).move_to_element(page.all("#plot .point")[3]).perform()
    pointed = page("#point p").text.split()
    ActionChains(page.driver).click().perform()
    assert page("[data-limit=cost]").get_property("value") == pointed[-1] != "5000"
    assert page.proved()["reliability"] == pytest.approx(float(pointed[1]))
    page.driver.execute_script("arguments[0].focus()", page("#trade-off:not(.stale) #plot"))
    ActionChains(page.driver).send_keys(Keys.HOME, Keys.ENTER).perform()
    assert page.proved()["resources"]["cost"] == 1120

    page.type("#range", "A3:D5")
    assert [own["name"] for own in page.proved()["subsystems"]] == ["pump"]


def test_doubts_are_counted_and_unused_columns_named(page, tmp_path):
    (tmp_path / "trip.csv").write_text("part,PFD,cost,Maker\nvalve,0.0219,7,A\n")
    page.upload(tmp_path / "trip.csv")
    page.type("[data-limit=cost]", "14")
    page("#status", "Proved best, with 1 doubt")
    page("#answer .message.doubt", "multiplied across redundant units")
    page("#answer dd", "column 'Maker'")
    page("[data-flag=strict]").click()
    page("#work", "--strict allows no doubt")
    page.type("#defaults", "test_interval=1y")
    assert page.proved()["pfd_avg"] == pytest.approx(6.37132e-4, rel=1e-5)


def test_columns_of_a_load_file_are_added(page):
    sheets = Path(__file__).parents[1] / "cases/sheets"
    page.upload(sheets / "fleet.csv")
    Select(page("#kind")).select_by_value("installed")
    page.driver.find_element("id", "curve-file").send_keys(str(sheets / "hourly.csv"))
    page("#messages .fault", "North + South")
    page.type("[data-flag=curve-demand]", "North + South")
    page("#headline dd", "0.96148895")


@pytest.mark.parametrize("title, shown", [
    ("station", "0.99877572"), ("Fyffe", "0.98681102"), ("bridge", "Failures that it decides"),
    ("plant", "As installed")])
def test_the_examples_fit_a_narrow_window_and_print(page, title, shown):
    show(page.driver, 380, 4000, dark=True)
    page("#examples button", title).click()
    page("#answer", shown)
    page.proved()
    page("#plot")
    assert page.driver.execute_script("return document.documentElement.scrollWidth") <= 380
    assert base64.b64decode(page.driver.print_page()).startswith(b"%PDF")


def test_errors_are_at_their_lines_and_no_old_answer_stands(page):
    page("#examples button", "station").click()
    page("#status", "Proved best")
    for box, text in [("constraints", "# bays\npump.standard <= 2\npump.huge <= 1"),
                      ("structure", "a = intake & pump\n\nsystem = a & nothing"),
                      ("formulas", "x = n\ny = n^2\ncost = cost * log(n)")]:
        page.type(f"#{box}", text)
        assert page.all("#status")[0].text != "Proved best"
        assert not page.all("#take-away")[0].is_displayed()
        assert page(f"#{box}-error").text and page(".gutter .wrong").text == "3"
        assert not page.all("#headline")
        page.type(f"#{box}", Keys.DELETE)
    page.type("#constraints", "pump.premium = 0")
    Select(page("#kind")).select_by_value("target")
    page.type("#target", "99%")
    answer = page.proved()
    assert answer["reliability"] >= 0.99 and "premium" not in json.dumps(answer["design"])


def test_pasted_names_stay_text(page):
    names = ["<img src=x onerror=alert(1)>", "</text><script>alert(2)</script>"]
    resource = "it's $HOME; `echo no` <b>"
    cells = f"subsystem\tcomponent\treliability\t{resource}\n{names[0]}\t{names[1]}\t0.9\t2\n"
    page.driver.execute_script("""
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", arguments[0]);
        document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
        """, cells)
    page("#limits small", "needs at least 2")
    page.type("#limits input", "7")
    assert page.proved()["design"] == [{"subsystem": names[0], "component": names[1], "count": 3}]
    for place in ("#grid", "#design", "#point"):
        assert names[1] in page(place, names[0]).text
    assert not page.all("main script, main b, main img:not(#diagram)")
    assert "<script" not in page.save("#downloads a", "SVG").read_text()


def test_a_long_solve_shows_its_best_and_stops(page, rap, tmp_path):
    rap("generate", "--subsystems=80", "--options=3", "--topology=layered",
        "--structure", tmp_path / "net.txt", "--output", tmp_path / "net.csv")
    page.upload(tmp_path / "net.csv")
    page("#limits small", "needs at least")
    page.driver.execute_script("arguments[0].value = arguments[1]", page("#structure"),
                               (tmp_path / "net.txt").read_text())
    page.type("[data-limit=weight]", "480")
    page.type("[data-limit=cost]", "480")
    page("#status", "the best so far")
    page("#answer-body", "Upper bound")
    page("#progress", "bound")
    page("#stop").click()
    page("#status", "Stopped: not proved")
    assert json.loads(page.save("#downloads a", "JSON").read_text())["status"] == "interrupted"


def test_a_dropped_sheet_of_ten_thousand_rows_is_shown_in_pages(page, rap):
    lines = rap("generate", "--subsystems=2500").stdout.splitlines()
    lines[9000] = lines[9000].rsplit(",", 1)[0] + ",-1"
    drop = """
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[0]], "large.csv"));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
        """
    page.driver.execute_script(drop, "\n".join(lines))
    page("#messages button", "next marked row").click()
    page("#line-9001 td.fault", "negative")
    page.driver.execute_script(drop, "\n".join(lines).replace(",-1", ",1"))
    page("#limits small", "needs at least")
    page.type("[data-limit=cost]", "20000")
    assert len(page.proved()["subsystems"]) == 2500
    page("#answer .pages button", "Next").click()
    page("#answer .pages", "101 to 200 of 2,500")
    page("#plot")
    assert len(page.all("*")) < 5000
