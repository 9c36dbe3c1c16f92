import base64
import io

import numpy as np
import pytest
from PIL import Image

import floquet_teach as ft
from floquet_teach import figures
from floquet_teach.figures import style


def test_a_network_diagram_shows_every_jump_and_keeps_names_as_text():
    jumps = [
        ft.Jump("$\\bad{$", "<b>", 2, 1),
        ft.Jump("<b>", "$\\bad{$", 0),
        ft.Jump("<b>", "<b>", 3),
    ]
    sheet = figures.network_diagram(ft.Network(jumps))
    sheet.pixels()  # Mathtext would raise here.
    axes = sheet.panels[0].axes
    assert {text.get_text() for text in axes.texts} == {"$\\bad{$", "<b>", "2 [+1]", "0", "3"}
    assert sorted(arrow.get_linewidth() for arrow in axes.patches) == [1.3, 1.3, 2.6]


@pytest.mark.parametrize("size", [1, 2, 3, 7])
def test_a_network_diagram_stays_on_its_sheet(size):
    hops = [
        ft.Jump(f"s{i}", f"s{(i + hop) % size}", 1.5, n)
        for i in range(size)
        for hop in (0, 1)
        for n in (0, 1)
    ]
    pixels = figures.network_diagram(ft.Network(hops)).pixels()
    assert (pixels[[0, -1]] == 255).all() and (pixels[:, [0, -1]] == 255).all()


def test_labels_sit_inside_the_axes_and_apart():
    x = np.linspace(0, 1, 50)
    sheet = figures.plot(x, {"first $": x, "second": x + 0.02, "third": 1 - x}, "x", "y")
    sheet.pixels()
    panel = sheet.panels[0]
    boxes = [
        artist.get_window_extent() for name, artist in panel.artists.items() if "label" in name
    ]
    assert len(boxes) == 3
    for index, box in enumerate(boxes):
        assert panel.axes.bbox.contains(*box.p0) and panel.axes.bbox.contains(*box.p1)
        assert not any(box.overlaps(other) for other in boxes[:index])


def test_the_saved_picture_keeps_pale_shading():
    sheet = figures.plot([0, 1], {"line": [0, 1]}, "x", "y", shade={"early": (0, 0.4)})
    saved = Image.open(io.BytesIO(base64.b64decode(sheet._repr_mimebundle_()[0]["image/png"])))
    errors = abs(np.asarray(saved.convert("RGBA"), int) - sheet.pixels()).max(axis=2)
    assert (errors > 0).mean() < 0.01 and errors.max() < 40


def test_limits_move_only_when_the_data_leave_or_shrink():
    panel = figures.Sheet("", [1]).panels[0].frame("x", "y")
    moved = []
    for top in 1, 1.05, 0.5, 2, 0.1:
        before = panel.axes.get_ylim()
        panel.fit("y", [0, top])
        moved.append(panel.axes.get_ylim() != before)
    assert moved == [True, False, False, True, True]


def test_plot_names_a_mismatched_curve():
    with pytest.raises(ValueError, match="'short' has shape"):
        figures.plot([1, 2, 3], {"short": [1, 2]}, "x", "y")


def test_numbers_are_written_for_people():
    values = 0, -0.00123456, 23456.7, 1e-8, -2.5e-7, np.inf
    assert [style.number(v, 3) for v in values] == [
        "0",
        "−0.00123",
        "23500",
        "10⁻⁸",
        "−2.5×10⁻⁷",
        "∞",
    ]
