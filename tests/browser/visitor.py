"""Working an explorer of the site by its labels, beside the package's own explorer."""

import json

from playwright.sync_api import expect


class Visitor:
    """Does each thing twice: on the page, and to the explorer that a notebook would show."""

    def __init__(self, shown, explorer):
        self.shown, self.page, self.explorer = shown, shown.page, explorer
        self.opening = explorer.start["opening"]
        self._put(self.opening)
        expect(shown.locator(".ft-stage[data-frame]")).to_be_attached()

    def control(self, name):
        spec = self.explorer.controls[name].spec()
        role = {"slider": "slider", "choice": "combobox", "handle": "button"}[spec["kind"]]
        return self.shown.get_by_role(role, name=spec["label"], exact=role != "button")

    def drawn(self):
        """Return the values for which the page's picture was drawn."""
        values = json.loads(self.shown.locator(".ft-stage").get_attribute("data-frame"))
        return dict(zip(self.explorer.controls, values, strict=True))

    def moved_since(self, before):
        return {name for name, value in self.drawn().items() if value != before[name]}

    def follow(self):
        """Give the package the page's values, and compare."""
        self._put({name: value for name, value in self.drawn().items() if name != "editor"})
        self.assert_agrees()

    def assert_agrees(self):
        page = self.shown.evaluate("""(el) => ({
            message: el.querySelector(".ft-stale") && el.querySelector(".ft-message").textContent,
            readout: [...el.querySelectorAll(".ft-readout span")].map((span) => span.textContent),
            sliders: [...el.querySelectorAll("[type=range]")].map((range) => [
                range.parentNode.dataset.control, range.ariaValueText, Number(range.value)]),
        })""")
        assert page["message"] is None, (self.explorer, self.explorer.state)
        assert page["readout"] == self.explorer.readout
        drawn, wanted = self.drawn(), json.loads(json.dumps(self.explorer.state))
        if "editor" in drawn:
            drawn["editor"] = [
                {"letter": letter, "cells": list(map(float, row))}
                for letter, *row in drawn["editor"]
            ]
        assert drawn == wanted
        for name, text, index in page["sliders"]:
            misses = [abs(x - wanted[name]) for x in self.explorer.controls[name].notches]
            assert float(text.replace("−", "-")) == wanted[name] and misses[index] == min(misses)

    def take(self, step):
        """Take a step of a walk. The picture must be right after every single change."""
        for name, value in [(step, None)] if isinstance(step, str) else self._in_order(step):
            if value is None:
                self._press(name)
            elif name in self.explorer.controls:
                self._move(name, value)
            else:
                self._edit(name, value)
            self.assert_agrees()

    def _in_order(self, step):
        def place(change):
            row, _, heading = change[0].partition(": ")
            return row, self.explorer.editor.headings.index(heading) if heading else 0

        return sorted(step.items(), key=place)

    def _put(self, state):
        for name, value in state.items():
            if json.dumps(value) != json.dumps(self.explorer.state[name]):
                self.explorer.controls[name].receive(value)

    def _press(self, button):
        self.shown.get_by_role("button", name=button).press("Enter")
        if button == "Reset":
            self._put(self.opening)
        elif button == "Play":
            clock = next(c for c in self.explorer.controls.values() if getattr(c, "plays", False))
            self.page.clock.run_for(40 * len(clock.notches) + 200)
            clock.value = clock.max
        else:
            editor = self.explorer.editor
            {"Reverse": editor.reverse, "Add step": editor.add_step}[button]()

    def _move(self, name, value):
        control = self.explorer.controls[name]
        spec = control.spec()
        if spec["kind"] == "choice":
            self.control(name).select_option(label=value)
            value = dict(control.options)[value]
        elif spec["kind"] == "handle":
            low, span = spec["low"], spec["high"] - spec["low"]
            ends = zip(value, *spec["corners"], strict=True)
            self._drag(self.control(name), [a + (x - low) / span * (b - a) for x, a, b in ends])
        elif "rail" in spec:
            share = (value - control.min) / (control.max - control.min)
            tab = self.shown.locator(f'.ft-grip[data-control="{name}"]')
            self._drag(tab, [a + share * (b - a) for a, b in zip(*spec["rail"], strict=True)])
        elif spec.get("box"):
            self._type(f"Type {control.label}", value)
        else:
            self.control(name).fill(str(control.notches.index(value)))
        control.value = value

    def _drag(self, handle, point):
        """Drag to a point of the first panel, given as fractions of the whole figure."""
        handle.evaluate(
            "(el) => el.parentNode.scrollIntoView({block: 'center', behavior: 'instant'})"
        )
        handle.hover()
        pane = self.shown.locator(".ft-pane").first.bounding_box()
        across = point[0] / self.explorer.spec["panes"][0]["right"]
        self.page.mouse.down()
        self.page.mouse.move(
            pane["x"] + across * pane["width"], pane["y"] + (1 - point[1]) * pane["height"], steps=4
        )
        self.page.mouse.up()

    def _type(self, label, value):
        box = self.shown.get_by_label(label, exact=True)
        assert box.is_visible(), label
        box.fill(str(value))
        box.press("Enter")
        assert float(box.input_value()) == value

    def _edit(self, name, value):
        editor, (step, _, heading) = self.explorer.editor, name.partition(": ")
        row = editor.letters.index(step[-1])
        if heading:
            self._type(name, value)
            editor.edit(row, editor.headings.index(heading), value)
        else:
            grips = self.shown.locator("td .ft-grip")
            self.shown.get_by_role("button", name=f"{step}, position").drag_to(grips.nth(value - 1))
            editor.move(row, value - 1)
