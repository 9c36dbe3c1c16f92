"""The explorers of the web site, which have no kernel."""

import contextlib
import io
import json

from playwright.sync_api import expect

from floquet_teach.explorers.widget.explorer import Explorer

from ..lessons.notebooks import LESSONS, cells, every_lesson
from .specimen import BENCH


def explorers_of(lesson):
    """Run a lesson, and return its explorers, each with its grids."""
    namespace, found = {}, []
    for cell in cells(lesson):
        if cell["cell_type"] == "code":
            with contextlib.redirect_stdout(io.StringIO()):
                exec(cell["source"], namespace)
            if "site" in cell["metadata"]:
                explorer = eval(cell["source"].splitlines()[-1], namespace)
                assert isinstance(explorer, Explorer)
                found.append((explorer, cell["metadata"]["site"]))
    return found


def assert_shows_the_packages_numbers(shown, explorer):
    state = json.loads(shown.locator(".ft-stage").get_attribute("data-frame"))
    for (name, control), value in zip(explorer.controls.items(), state, strict=True):
        control.receive(
            [{"letter": r[0], "cells": r[1:]} for r in value] if name == "editor" else value
        )
    assert shown.locator(".ft-readout span").all_text_contents() == explorer.readout


@every_lesson
def test_every_explorer_moves_and_shows_the_packages_numbers(visit, lesson):
    page, explorers = visit(lesson), explorers_of(lesson)
    expect(page.locator(".ft-stage[data-frame]")).to_have_count(len(explorers))
    for shown, (explorer, grids) in zip(page.locator(".ft-explorer").all(), explorers, strict=True):
        stage, moving = shown.locator(".ft-stage"), {name for grid in grids for name in grid}
        for name, control in explorer.controls.items():
            if name not in moving:
                expect(shown.locator(".ft-note")).to_contain_text(
                    getattr(control, "label", "order")
                )
            elif name != "editor":
                kind, before = control.spec()["kind"], stage.get_attribute("data-frame")
                target = shown.locator(f'[data-control="{name}"]')
                target = target if kind == "handle" else target.locator("select, [type=range]")
                target.press("ArrowDown" if kind == "choice" else "ArrowRight")
                if stage.get_attribute("data-frame") == before:  # It was at its end.
                    target.press("ArrowUp" if kind == "choice" else "ArrowLeft")
                assert stage.get_attribute("data-frame") != before, name
                assert_shows_the_packages_numbers(shown, explorer)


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
