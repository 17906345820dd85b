"""Retake the manual's pictures: `python -m benchmarks.screenshots`."""

from playwright.sync_api import Page

from benchmarks.driving import LAPTOP, ROOT, chromium, serve, settle, streamlit_run

_PASTED = "Sales of a shop\nYear,2023,2022,2021,2020,2019,2018\nSales,234,207,189,183,179,174"
_ADDRESSES = {
    "forecast": "/",
    "forecast.zh-CN": "/?lang=zh",
    "relations": "/relations",
    "data": "/data",
    "learn": "/learn",
}


def _paste(page: Page) -> None:
    page.get_by_text("Paste", exact=True).click()
    page.locator("textarea").fill(_PASTED)
    page.locator("textarea").blur()
    settle(page)


def main() -> None:
    with serve(streamlit_run()) as server, chromium() as browser:
        for name, address in _ADDRESSES.items():
            page = browser.new_page(viewport={"width": LAPTOP[0], "height": LAPTOP[1]}, locale="en")
            page.goto(server.url + address)
            settle(page)
            if name == "data":
                _paste(page)
            page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")


if __name__ == "__main__":
    main()
