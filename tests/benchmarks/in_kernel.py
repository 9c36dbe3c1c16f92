"""The explorers' time and memory in the kernel, with no browser."""

import io
import time

import numpy as np
import psutil
from jupyter_client.manager import start_new_kernel
from PIL import Image

from floquet_teach import explorers

from ..explorers.moves import NAMES, positions
from .report import duration, faster, line, seconds


def controls():
    """Move each control from end to end, and take its median update, computing included."""
    rows, longest = [], 0
    for name in NAMES:
        explorer = getattr(explorers, name)()
        for key, control in explorer.controls.items():
            start, timings = control.value, []
            for move in positions(control, 15):
                before = explorer.view.overlay
                timing = seconds(move, 1)[0]
                timings += [timing] * (explorer.view.overlay is not before)
            saved = io.BytesIO()
            redraw, _ = seconds(
                lambda e=explorer, saved=saved: (saved.seek(0), e.view.sheet.figure.savefig(saved)),
                3,
            )
            differing = (np.asarray(Image.open(saved)) != explorer.view.pixels()).any(axis=2)
            assert differing.mean() < 2e-3, f"{name}: the two pictures differ"
            rows.append((np.median(timings), redraw, f"{name}.{key}"))
            longest = max(longest, *timings)
            control.reset() if key == "editor" else setattr(control, "value", start)
        explorer.close()
    rows.sort(key=lambda row: row[1] / row[0])
    faster(
        f"the median of {len(rows)} controls, against redraw and save", *rows[len(rows) // 2][:2], 3
    )
    for ours, redraw, name in rows[:5]:
        faster(f"  among the slowest five: {name}", ours, redraw, 3)
    line("the longest single update", duration(longest), "under 1 s", longest < 1)


def endurance():
    manager, client = start_new_kernel()
    kernel = psutil.Process(manager.provisioner.pid)

    def run(code):
        start = time.perf_counter()
        request = client.session.msg(
            "execute_request", {"code": code, "silent": False}, metadata={"cellId": code}
        )
        client.shell_channel.send(request)
        while (reply := client.get_shell_msg(timeout=120))["msg_type"] != "execute_reply":
            pass
        assert reply["content"]["status"] == "ok", reply["content"]
        while client.iopub_channel.msg_ready():
            client.get_iopub_msg()
        return time.perf_counter() - start, kernel.memory_info().rss / 1e6

    def compare(work, code, count):
        for _ in range(count // 5):  # Let caches fill first.
            run(code)
        timings, memory = np.array([run(code) for _ in range(count)]).T
        first, last = (np.median(part) for part in (timings[: count // 5], timings[-count // 5 :]))
        growth = memory[-count // 5 :].max() - memory[: count // 5].max()
        measured = f"{duration(first)} at first, {duration(last)} at last, {growth:+.1f} MB"
        line(work, measured, "under 10 MB, no slower", last < 1.25 * first and growth < 10)

    try:
        run("from floquet_teach import explorers; import itertools, numpy as np")
        run("moves = itertools.cycle(np.geomspace(0.1, 100, 50))")
        compare("50 reruns of an explorer's cell", "pump = explorers.PumpExplorer()\npump", 50)
        compare("500 slider moves", "pump.controls['omega'].slider.value = next(moves)", 500)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
