"""Layers that glide and fade, and text that scrolls."""

import pytest
from conftest import eventually

LONG = "The quick brown fox jumps over the lazy dog"


def draw_dot(panel):
    panel.select_layer("dot")
    panel.layer(box=(0, 0, 1, 1))
    panel.pixel((0, 0))
    panel.commit()


def find_dot(panel):
    return panel.screenshot().gray.find(255)


def test_a_layer_glides_and_a_new_target_takes_over(panel):
    draw_dot(panel)
    panel.layer(at=(100, 0), over=3600)
    panel.commit()
    assert panel.layer_box() == (100, 0, 1, 1)
    assert find_dot(panel) == 0
    panel.layer(at=(40, 0), over=0.05)
    panel.commit()
    eventually(lambda: find_dot(panel) == 40)


def test_a_layer_fades(panel):
    draw_dot(panel)
    panel.layer(alpha=1, over=3600)
    panel.commit()
    assert find_dot(panel) == 0
    panel.layer(alpha=0, over=0.05)
    panel.commit()
    eventually(lambda: find_dot(panel) == -1)


def test_if_exists_removes_a_layer_or_does_nothing(panel):
    draw_dot(panel)
    panel.select_layer("main")
    for _ in range(2):
        panel.layer("dot", remove=True, if_exists=True)
        panel.commit()
        assert [row["name"] for row in panel.layers()] == ["main"]


def test_over_and_if_exists_need_their_settings(panel):
    with pytest.raises(ValueError, match="over needs"):
        panel.layer("dot", z=1, over=1)
    with pytest.raises(ValueError, match="if_exists needs"):
        panel.layer("dot", z=1, if_exists=True)


@pytest.mark.parametrize("mode", ["loop", "bounce", "once", "up"])
def test_each_scroll_mode_pauses_and_then_moves(panel, mode):
    def show(pause):
        panel.text(LONG, box=(0, 0, 60, 8), scroll_mode=mode, speed=200, pause=pause)
        panel.commit()
        return panel.screenshot().gray

    start = show(pause=3600)
    assert any(start) and panel.screenshot().gray == start
    show(pause=0.01)
    eventually(lambda: panel.screenshot().gray != start)


def test_once_ends_on_the_end_of_the_text(panel):
    box = (0, 0, 60, 8)
    panel.text(LONG, box=box, no_wrap=True, align="right")
    panel.commit()
    end = panel.screenshot().gray
    panel.text(LONG, box=box, scroll_mode="once", speed=1000, pause=0.01)
    panel.commit()
    eventually(lambda: panel.screenshot().gray == end)
