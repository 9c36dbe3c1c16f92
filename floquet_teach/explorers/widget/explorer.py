"""What every explorer has: controls above, a live figure below, and a static picture to save.

A frame depends only on the values of the controls. So the browser can keep frames under those
values, ask for them before they are needed, and never show one that belongs to other values.
What depends on the past, such as ghosts and trails, is added by the browser.
"""

import functools
import threading
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from itertools import pairwise
from typing import Any, Self, TypeVar

import anywidget
import numpy as np
import traitlets

from ...figures import style
from ...figures.sheet import Sheet, picture_bundle
from ...numerics.checks import Refusal
from ...text import printable
from ...theory.step_protocol import StepProtocol
from .description import described, in_screen_terms
from .editor import IN_EXPLORER, ProtocolEditor
from .frames import TOO_SLOW, Frame, Prefetcher, pack, web
from .locking import LOCK, Locked
from .settings import Settings
from .svg import FONT, Renderer, scales

Result = TypeVar("Result")
SCRIPTS = ("elements.js", "editor.js", "controls.js", "history.js", "view.js")
STYLES = ("editor.css", "explorer.css")


class Explorer(Locked, anywidget.AnyWidget):
    """The base of the interactive figures. A subclass sets up its panels and defines `draw`.

    Attributes
    ----------
    controls
        The controls by name. Setting a control's `value` redraws the figure.
    plotted
        The (x, y) arrays of each named curve in the picture.
    """

    _esm = web(*SCRIPTS, "saving.js", "notebook.js")
    _css = web(*STYLES)
    spec: Any = traitlets.Dict().tag(sync=True)
    start: Any = traitlets.Dict().tag(sync=True)  # See `Settings.look_up`.
    shown = traitlets.Bytes().tag(sync=True)  # The frame for the present values, packed.

    def __init_subclass__(cls, **options: Any) -> None:
        """Set every explorer up under the lock, and with Matplotlib's own settings."""
        super().__init_subclass__(**options)
        if setup := vars(cls).get("__init__"):

            @functools.wraps(setup)
            def locked(*arguments: Any, **keywords: Any) -> None:
                before = IN_EXPLORER.set(True)
                try:
                    with LOCK, style.own_settings():
                        setup(*arguments, **keywords)
                finally:
                    IN_EXPLORER.reset(before)

            cls.__init__ = locked  # type: ignore[method-assign]

    def __init__(self, sheet: Sheet, **controls: Any) -> None:
        self.controls, self.sheet, self.panels = controls, sheet, sheet.panels
        self._renderer = Renderer(*sheet.figure.bbox.size)
        self.plotted: dict[str, tuple[np.ndarray, np.ndarray]] = {}
        self.frame: Frame = {"layers": [], "scales": []}
        self._memory: dict[str, tuple[Hashable, Any]] = {}
        self._trying = threading.local()  # Other values, while a frame is being made for them.
        self._receiving, self._draw_time, self._remembered_time = False, np.inf, 0.0
        self._prefetcher = Prefetcher(self._frame_ahead, lambda batch: self.send({}, [batch]))
        self._places: dict[bool, list] = {}
        self._refusal, self._recalled = "", False
        super().__init__(spec=self._spec())
        for control in controls.values():
            control.observe(
                self._changed, "rows" if isinstance(control, ProtocolEditor) else "value"
            )
        self.on_msg(self._heard)
        self._update()
        if self.message:
            self.close()
            raise Refusal(self._refusal)  # A cell gave the values, so it gets the library's words.
        for panel in self.panels:
            panel.hold()
            panel.expect_ghosts()
        self._settings = Settings(self)
        self._recall()

    def draw(self) -> list[str]:
        """Draw the panels for the values `self.at(name)`, and return the numbers to show."""
        raise NotImplementedError

    def describe(self) -> str:
        """Say what has just been drawn, for a screen reader."""
        has_diagram = not all(panel.axes.axison for panel in self.panels)
        return " ".join([self.sheet.alt] * has_diagram + list(map(described, self.panels)))

    def opening(self, **values: Any) -> Self:
        """Set controls by name, and return the explorer, so that a cell can choose its start.

        Reset comes back to this start. Settings that a reader has saved from it take its place.
        """
        for name in values:
            self.at(name)  # Refuses a name that is no control.
        choosing = self._settings.in_own_cell
        if choosing and self._recalled:
            self._receive(self.start["opening"])
        for name, value in values.items():
            self.controls[name].value = value
        with LOCK:
            for panel in self.panels:
                panel.expect_ghosts()
        if choosing:
            self._recall()
        return self

    def _recall(self) -> None:
        """Note the present values as the opening, and go on to those saved from it, if any fit."""
        try:
            protocol = self.protocol
        except (AttributeError, Refusal):
            protocol = None
        self.start, saved = self._settings.look_up(self.controls, protocol)
        self._recalled = False
        if saved:
            with suppress(Exception):  # Whatever a file holds, the lesson must run.
                self._receive(saved)
                self._recalled = not self.message
            if not self._recalled:
                self._receive(self.start["opening"])

    def _receive(self, state: dict[str, Any], answers: str | None = None) -> None:
        """Set several controls, and draw once."""
        with LOCK:
            self._receiving = True
            try:
                for name, sent in state.items():
                    self.controls[name].receive(sent)
                self._update(answers)
            finally:
                self._receiving = False

    def at(self, name: str) -> Any:
        """Return the value of a control, in the frame that is being drawn."""
        if name not in self.controls:
            raise AttributeError(f"{type(self).__name__} has no {name} control.")
        control, state = self.controls[name], getattr(self._trying, "state", None)
        return control.usable(control.value if state is None else control.read(state[name]))

    @property
    def state(self) -> dict[str, Any]:
        """The values of the controls, as the browser knows them."""
        return {name: control.sent for name, control in self.controls.items()}

    @property
    def readout(self) -> list[str]:
        """The numbers shown under the picture."""
        return list(map(printable, self.frame["readout"]))

    @property
    def message(self) -> str:
        """Why the present values cannot be drawn, or "" if they can."""
        return self.frame["message"]

    @property
    def omega(self) -> float:
        """The angular frequency that is set, in an explorer that has such a control."""
        return self.at("omega")

    @property
    def editor(self) -> ProtocolEditor:
        """The protocol editor, in an explorer that has one."""
        self.at("editor")
        return self.controls["editor"]

    @property
    def protocol(self) -> StepProtocol:
        """The protocol that is shown, in an explorer that has an editor."""
        return self.at("editor")[0]

    @property
    def letters(self) -> str:
        """The letters of that protocol's steps."""
        return self.at("editor")[1]

    def frame_for(self, state: dict[str, Any]) -> Frame:
        """Draw the frame for any values, and leave the controls as they are."""
        with LOCK, style.own_settings():
            self._trying.state = state
            try:
                for panel in self.panels:
                    panel.begin()
                began, self._remembered_time = time.thread_time(), 0.0
                readout = self.draw()
                # The quickest so far shows the size of the model, with no warming up in it.
                spent = time.thread_time() - began - self._remembered_time
                self._draw_time = min(self._draw_time, spent)
                layers = list(map(self._renderer.pieces, self.sheet.finish().panels))
                return {
                    "state": state,
                    "layers": layers,
                    "scales": list(map(scales, self.panels)),
                    "readout": readout,
                    "description": self.describe(),
                    "message": "",
                }
            except Refusal as refusal:
                self._refusal = refusal.args[0]
                return self._refused(state, in_screen_terms(self._refusal))
            finally:
                self._trying.state = None

    def _refused(self, state: dict[str, Any], message: str) -> Frame:
        """Return a frame with the last good picture, and none of its words."""
        return self.frame | {"state": state, "readout": [], "description": "", "message": message}

    def _remember(self, name: str, depends_on: Hashable, compute: Callable[[], Result]) -> Result:
        """Compute again only if what the result depends on has changed."""
        if name not in self._memory or self._memory[name][0] != depends_on:
            began = time.thread_time()
            self._memory[name] = depends_on, compute()
            self._remembered_time += time.thread_time() - began
        return self._memory[name][1]

    def _spec(self) -> dict[str, Any]:
        edges, (width, height) = (
            self.sheet.edges.tolist(),
            np.divide(self.sheet.figure.bbox.size, 2),
        )
        panes = [
            {
                "left": a,
                "right": b,
                "box": self._renderer.view_box(a, b),
                "window": self._renderer.window(panel) if panel.axes.axison else None,
                "log": [panel.axes.get_xscale() == "log", panel.axes.get_yscale() == "log"],
            }
            for (a, b), panel in zip(pairwise(edges), self.panels, strict=True)
        ]
        controls = [control.spec() | {"name": name} for name, control in self.controls.items()]
        look = {"width": width, "height": height, "font": FONT}
        return {"controls": controls, "panes": panes, **look}

    def _changed(self, _: Any) -> None:
        if not self._receiving and self.comm is not None:
            self._update()

    def _update(self, answers: str | None = None) -> None:
        """Draw the present values and send them, as the answer to a request if there was one."""
        self.frame = self.frame_for(self.state)
        if not self.message:
            self.plotted = {name: xy for panel in self.panels for name, xy in panel.data.items()}
        code = self.editor.code if "editor" in self.controls else ""
        self.shown = pack([self.frame], answers=answers, code=code)

    def _heard(self, _: Any, request: dict[str, Any], __: Any) -> None:
        if "set" in request:
            try:
                self._receive(request["set"], request["id"])
            except BaseException:  # The browser must not wait for ever, whatever went wrong.
                failed = self._refused(self.state, "This picture could not be drawn.")
                self.shown = pack([failed], answers=request["id"], code="")
                raise
        else:
            # A large network's frames are made only when they are to be shown.
            values = request["values"][:400] if self._draw_time < TOO_SLOW else []
            self._places = {}
            self._prefetcher.want(request["state"] | {request["along"]: value} for value in values)

    def _frame_ahead(self, state: dict[str, Any]) -> Frame:
        """Frames are made on both sides of the hand in turn, and each side keeps its labels."""
        side = any(
            value > self.state[name]
            for name, value in state.items()
            if isinstance(value, float | int)
        )
        here = [panel.places for panel in self.panels]
        for panel, places in zip(self.panels, self._places.get(side, here), strict=True):
            panel.places = places
        frame = self.frame_for(state)
        self._places[side] = [panel.places for panel in self.panels]
        for panel, places in zip(self.panels, here, strict=True):
            panel.places = places
        return frame

    def close(self) -> None:
        """Take the explorer off the page and free its figure."""
        with LOCK:
            if getattr(self, "comm", None) is None:
                return
            self._prefetcher.wanted.clear()
            if "editor" in self.controls:
                self.controls["editor"].close()
            self.layout.close()
            super().close()
            self.panels.clear()
            self._memory, self.plotted = {}, {}
            del self.sheet, self._renderer

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict, dict]:
        if self.comm is None:
            return {"text/plain": "This explorer has been closed. Run its cell again."}, {}
        with LOCK, style.own_settings():
            self.frame_for(self.state)  # The figure may hold a frame that was made ahead.
            width, parts = self.sheet.figure.get_figwidth(), self.frame["readout"] or [self.message]
            line = "      ".join(parts)
            rows = parts if width < style.WIDTH and len(line) > 12 * width else [line]
            caption = Sheet("", [1], height=0.1 + 0.22 * len(rows), width=width, bare=[0])
            size = min(style.FONT, 125 * width / (max(map(len, rows)) + 1))
            caption.panels[0].text("readout", 0.5, 0.5, "\n".join(rows), size=size)
            pixels = np.vstack([self.sheet.pixels(), caption.pixels()])
        data, metadata = picture_bundle(pixels, self.sheet.alt)
        if self._recalled:
            metadata["image/png"]["alt"] = self.frame["description"]
        return (super()._repr_mimebundle_(**kwargs) or ({}, {}))[0] | data, metadata

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"
