"""The explorers of the web site, which have no kernel."""

import pytest
from playwright.sync_api import expect

from ..lessons.notebooks import LESSONS, cells, every_lesson
from ..lessons.walks import explorers_of, walks_of
from .specimen import BENCH
from .visitor import Visitor


def visitors(page, lesson):
    for cell, explorer in explorers_of(lesson):
        yield cell, Visitor(page.locator(f'[data-id="{cell["id"]}"] .ft-on-page'), explorer)


def take_every_walk(visitor, walks):
    """Take them one after another, and then each as a reader who has skipped those before it."""
    alone = [["Reset", *walk["steps"]] for walk in walks[1:] if walk["steps"][0] != "Reset"]
    for steps in [*(walk["steps"] for walk in walks), *alone, ["Reset"]]:
        for step in steps:
            visitor.take(step)


def type_round_values(visitor, name):
    control = visitor.explorer.controls[name]
    for value in 1, 2, 5, 10, 20, 50, 100:
        if control.min <= value <= control.max:
            visitor.take({name: value})
    visitor.take("Reset")


def nudge(visitor, name):
    """Move a control by a key. Return the names of the controls whose values then differ."""
    before, is_menu = visitor.drawn(), visitor.explorer.controls[name].spec()["kind"] == "choice"
    for key in ["ArrowDown", "ArrowUp"] if is_menu else ["ArrowRight", "ArrowLeft"]:
        visitor.control(name).press(key)
        if moved := visitor.moved_since(before):  # Otherwise it may be at an end.
            break
    visitor.follow()
    return moved


@every_lesson
def test_the_text_can_be_followed_and_every_control_moves_alone(visit, lesson):
    visit.page.route("**/mathjax/**", lambda route: route.abort())  # It only costs time here.
    page = visit(lesson)
    page.clock.install()
    for cell, visitor in visitors(page, lesson):
        take_every_walk(visitor, walks_of(cell))
        assert visitor.shown.locator(":disabled:visible, [readonly]:visible").count() == 0
        sliding = []
        for spec in visitor.explorer.spec["controls"]:
            if (name := spec["name"]) == "editor":
                continue
            if not visitor.control(name).count():
                expect(visitor.shown.locator(f'[data-control="{name}"]')).to_contain_text("fixed")
                continue
            assert nudge(visitor, name) == {name}
            visitor.take("Reset")
            if spec.get("box"):
                type_round_values(visitor, name)
            sliding += [name] * (spec["kind"] != "choice")
        for name in sliding:  # Now in combination, where a frame may be missing.
            moved = nudge(visitor, name)
            assert moved == {name} or (
                not moved and visitor.shown.get_by_role("alert").inner_text()
            )


def on_bench(visit, name):
    shown = visit(BENCH).locator(f'[data-id="{name}"] .ft-explorer')
    return shown, shown.get_by_role("alert"), shown.locator(".ft-readout")


def enter(box, text):
    box.fill("")
    box.press_sequentially(text)
    box.press("Enter")


def test_a_typed_value_with_no_frame_stays_and_the_nearest_are_offered(visit):
    pump, message, readout = on_bench(visit, "pump")
    box = pump.get_by_label("Type Ω")
    enter(box, "5.5")
    expect(box).to_have_value("5.5")
    expect(message).to_contain_text("no picture for Ω = 5.5. A running notebook takes any value.")
    expect(pump.locator(".ft-stale")).to_have_count(1)
    expect(readout).to_be_empty()
    expect(message.get_by_role("button")).to_have_text(["Ω = 5", "Ω = 7"])
    message.get_by_role("button", name="Ω = 7").tap()
    expect(box).to_have_value("7")
    expect(message).to_be_hidden()
    expect(readout).to_contain_text("Current J")


@pytest.mark.parametrize(
    ("text", "words", "way_out"),
    [("1000", "from 0.1 to 100", "100"), ("-2", "not −2", "0.1"), ("1e", "must be a number", "3")],
)
def test_a_bad_number_is_named(visit, text, words, way_out):
    pump, message, readout = on_bench(visit, "pump")
    enter(pump.get_by_label("Type Ω"), text)
    expect(message).to_contain_text(words)
    expect(readout).to_be_empty()
    message.get_by_role("button").tap()
    expect(pump.get_by_label("Type Ω")).to_have_value(way_out)
    expect(readout).to_contain_text("Current J")


def test_only_entries_that_can_change_are_boxes_and_they_keep_their_text(visit):
    pump, message, readout = on_bench(visit, "pump")
    entry = pump.get_by_role("textbox")
    expect(entry).to_have_accessible_name("Step B: k₁")
    expect(pump.get_by_role("button", name="Add step")).to_have_count(0)
    expect(pump.get_by_role("button", name="Remove")).to_have_count(0)
    enter(entry, "3")
    at_three = readout.text_content()
    assert "Current J" in at_three and "+0.004213" not in at_three
    for text, words in ("2.9", "no picture for this table"), ("<b>3", "must be a number"):
        enter(entry, text)
        expect(entry).to_have_value(text)
        expect(message).to_contain_text(words)
        expect(readout).to_be_empty()
    enter(entry, "6/2")
    expect(entry).to_have_value("6/2")
    expect(readout).to_have_text(at_three)


def test_a_fixed_table_and_a_fixed_slider_are_text(visit):
    machine, _, _ = on_bench(visit, "machine")
    expect(machine.get_by_role("button")).to_have_text(["▶ Play", "Reset"])
    expect(machine.locator("input:visible")).to_have_accessible_name("time t")
    expect(machine.get_by_text("Drag a letter")).to_be_hidden()
    assert machine.get_by_role("row").nth(2).inner_text().split() == list("B21111")


def test_a_combination_with_no_frame_is_named_with_a_way_out(visit):
    pump, message, readout = on_bench(visit, "pump")
    pump.get_by_label("whole curve").select_option("shown")
    numbers, slider = readout.text_content(), pump.get_by_role("slider")
    thumb = slider.input_value()
    slider.press("ArrowRight")
    expect(message).to_contain_text("move Ω that way with whole curve as it is")
    expect(slider).to_have_value(thumb)
    expect(readout).to_have_text(numbers)
    expect(pump.locator(".ft-stale")).to_have_count(0)
    expect(message.get_by_role("button").first).to_have_text("Ω = 5, whole curve: hidden")

    pump.get_by_role("button", name="Reverse").tap()
    expect(message).to_contain_text("this table with the other settings as they are")
    message.get_by_role("button", name="whole curve: hidden").tap()
    expect(readout).to_contain_text("Current J = −0.004213")


def test_a_dragged_slider_follows_the_hand_from_stop_to_stop(visit):
    pump, message, _ = on_bench(visit, "pump")
    slider, seen = pump.get_by_role("slider"), []
    slider.hover()
    track, mouse = slider.bounding_box(), pump.page.mouse
    mouse.down()
    for part in range(20, 41):
        mouse.move(track["x"] + track["width"] * part / 40, track["y"] + track["height"] / 2)
        seen.append(float(slider.get_attribute("aria-valuetext")))
    mouse.up()
    assert seen == sorted(seen) and {3, 5, 10, 20, 50, 100} <= set(seen)
    assert set(seen) <= {3, 5, 7, 10, 20, 30, 50, 70, 100}
    expect(message).to_be_hidden()


def test_each_corner_moves_alone_by_drag_and_by_keys(visit):
    lesson = LESSONS[6]
    corners = next(v for _, v in visitors(visit(lesson), lesson) if "A" in v.explorer.controls)
    for name, point in ("C", [3, 3]), ("B", [3, 2]), ("A", [2, 1]):
        corners.take({name: point})
        for key, shift in ("ArrowLeft", [-1, 0]), ("ArrowRight", [1, 0]):
            before = corners.drawn()
            corners.control(name).press(key)
            moved = [x + step for x, step in zip(before[name], shift, strict=True)]
            assert corners.drawn() == before | {name: moved}


def test_play_keeps_its_pace_over_missing_frames(visit):
    page = visit(LESSONS[14])
    page.clock.install()
    _, visitor = next(visitors(page, LESSONS[14]))
    notches = visitor.explorer.controls["time"].notches
    start = notches.index(visitor.drawn()["time"])
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 3600)
    visitor.shown.get_by_role("button", name="Play").tap()
    page.clock.run_for(1000)
    assert notches.index(visitor.drawn()["time"]) == start + 26  # At once, and then 25 a second.


def test_steps_are_reordered_and_the_machine_plays(visit):
    page = visit(BENCH)
    pump, machine = (page.locator(".ft-explorer").nth(index) for index in (0, 1))
    expect(pump).to_contain_text("Current J = +0.004213")
    pump.get_by_role("button", name="Step C, position").press("ArrowUp")
    expect(pump).to_contain_text("Current J = −0.004213")
    machine.get_by_role("slider", name="time t").fill("310")
    machine.get_by_role("button", name="Play").tap()
    expect(machine).to_contain_text("+0.061")  # What has been pumped when the clock stops.


def test_a_sweep_leaves_a_ghost_and_a_trail_until_reset(visit):
    pump = visit(BENCH).locator('[data-id="pump"] .ft-explorer')
    stage, marks = pump.locator(".ft-stage[data-frame]"), pump.locator(".ft-ghost, .ft-trail[d^=M]")
    opening = stage.get_attribute("data-frame")
    pump.get_by_role("button", name="Reverse").click()
    for _ in range(3):
        pump.get_by_role("slider", name="Ω").press("ArrowRight")
    expect(pump.locator(".ft-key")).to_contain_text("before: Ω = ")
    assert pump.locator(".ft-trail").last.get_attribute("d").count("M") == 3
    pump.get_by_role("button", name="Reset").click()
    expect(stage).to_have_attribute("data-frame", opening)
    expect(marks).to_have_count(0)


def test_an_energy_is_dragged_along_the_volcano(visit):
    lesson, name = next(
        (lesson, cell["id"])
        for lesson in LESSONS
        for cell in cells(lesson)
        if "explorers.VolcanoExplorer(" in cell["source"]
    )
    page = visit(lesson)
    volcano = page.locator(f'[data-id="{name}"] .ft-explorer')
    ring, slider = (
        volcano.locator(f'.ft-{kind}[data-control="strong"]') for kind in ("grip", "control")
    )
    ring.hover()
    start, pane = ring.bounding_box(), volcano.locator(".ft-pane").first.bounding_box()
    page.mouse.down()
    page.mouse.move(pane["x"] + 0.81 * pane["width"], start["y"], steps=5)
    page.mouse.up()
    expect(slider).to_contain_text("1.75")
    end = ring.bounding_box()
    assert end["x"] > start["x"] + 0.2 * pane["width"]
    assert end["y"] > start["y"] + 0.3 * pane["height"]  # It has gone down the volcano's flank.
