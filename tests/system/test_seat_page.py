"""A seat's page in headless Chromium, at a phone's size. STEER_SCREENSHOTS names a folder for pictures."""

import os
import re

from e2e.harness import Daemon, steer
from e2e.hostile import HOSTILE, hostile_game
from playwright.sync_api import expect

expect.set_options(timeout=60_000)

PHONE = {"width": 360, "height": 740}
ONE_PLAY = ["--feedback", "trajectory", "--playouts", 1, "--rule", "posted", "--burn-in", 0]
OPERATOR = "operator-secret-91b0"


def create(daemon, *flags):
    done = steer("create", *flags, *ONE_PLAY, "--url", daemon.url, env={"STEER_OPERATOR_TOKEN": OPERATOR})
    return re.search(r"run (\w+)", done.stdout)[1], re.findall(r"http\S+/seat#\S+", done.stdout)


def look_at(page, name):
    expect(page.locator("html")).to_have_js_property("scrollWidth", PHONE["width"])
    if folder := os.environ.get("STEER_SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{name}.png", full_page=True)


def await_turn(page, number):
    expect(page.locator("#round")).to_have_text(f"Round {number} of 10")
    expect(page.get_by_role("heading", name="Your turn")).to_be_visible()


def test_two_pages_play_ten_rounds_though_one_reloads_and_is_late(page, tmp_path):
    (tmp_path / "briefing.txt").write_text("Two cars meet on a narrow bridge.\nEach driver dares or yields.")
    with Daemon(operator_token=OPERATOR) as daemon:
        flags = ["--rounds", 10, "--deadline", 6, "--briefing", tmp_path / "briefing.txt", "--reveal"]
        run, links = create(daemon, "chicken", *flags)
        pages = page.context.new_page(), page
        for seat, link in zip(pages, links, strict=True):
            seat.set_viewport_size(PHONE)
            seat.goto(link)
            expect(seat.get_by_text("Two cars meet")).to_be_visible()
        look_at(page, "start")
        pages[0].get_by_role("button", name="Start").click()
        for number in range(1, 11):
            await_turn(pages[0], number)
            pages[0].locator("button.advised").click()
            await_turn(page, number)
            if number in (3, 7):
                page.reload()
                await_turn(page, number)
                expect(page.locator("#history tbody tr")).to_have_count(number - 1)
                expect(page.locator("#clock")).to_have_text(re.compile(r"[1-6] s left"))
            if number == 5:
                look_at(pages[0], "waiting")
                look_at(page, "turn")
                expect(page.locator("#missed")).to_contain_text("You have missed 1 round.")
            else:
                page.locator("button.advised").click()
        expect(page.get_by_role("heading", name="The game is over")).to_be_visible()
        page.reload()
        expect(page.locator("#history tbody tr")).to_have_count(10)
        expect(page.locator("#history tbody tr").nth(5)).to_contain_text("(stand-in)")
        look_at(page, "end")
        summary = daemon.get(f"/v1/runs/{run}").json["summary"]
        assert summary["absent"] == [0, 1] and summary["played_by"] == ["the seat's page"] * 2
        own = summary["players"][1]
        earned = float(page.locator("#earnings dd").first.inner_text())
        assert abs(earned - 10 * (own["utility"] + own["payment"])) < 0.01


def test_labels_stay_text_and_a_replaced_link_says_so(page, tmp_path):
    page.refusals.append("the server responded with a status of 401")
    (tmp_path / "briefing.txt").write_text(HOSTILE)
    with Daemon(operator_token=OPERATOR) as daemon:
        run, links = create(
            daemon, hostile_game(tmp_path), "--briefing", tmp_path / "briefing.txt", "--reveal"
        )
        daemon.post(f"/v1/runs/{run}/learners", {"players": [2]}).expect(200)
        page.set_viewport_size(PHONE)
        page.goto(links[0])
        page.locator("#choice button").first.click()
        expect(page.locator("#history")).to_be_visible()
        expect(page.locator("#briefing")).to_contain_text(HOSTILE)
        assert page.locator("main img, main script").count() == 0
        look_at(page, "hostile")
        daemon.post(f"/v1/runs/{run}/players/1/token", {}).expect(200)
        expect(page.locator("#problem")).to_contain_text("ask for a new one")
        page.goto(f"{daemon.url}/seat#run={run}")
        expect(page.locator("#problem")).to_contain_text("not whole")


def test_the_dashboard_gives_links_and_takes_seats_over(page):
    with Daemon() as daemon:
        page.goto(f"{daemon.url}/#new")
        page.locator("#game").select_option("chicken")
        page.get_by_text("Payments, feedback and seed").click()
        page.locator("#feedback").select_option("trajectory")
        page.locator("#playouts").fill("1")
        page.locator("#briefing").fill("Drive on.")
        page.get_by_role("button", name="Create run").click()
        expect(page.locator("#links a")).to_have_count(2)
        old = page.locator("#links a").first.get_attribute("href")
        page.get_by_text("Take over a seat").click()
        page.get_by_role("button", name="Give it a new token").click()
        new = page.locator("#takeover a").get_attribute("href")
        page.get_by_label("Seat", exact=True).select_option(index=1)
        page.get_by_role("button", name="Hand it to a built-in learner").click()
        expect(page.locator("#takeover")).to_contain_text("now plays seat 2")
        page.goto(new)
        expect(page.get_by_role("heading", name="Your turn")).to_be_visible()
        expect(page.locator("#briefing")).to_have_text("Drive on.")
        assert new != old and new.rsplit("=", 1)[0] == old.rsplit("=", 1)[0]
