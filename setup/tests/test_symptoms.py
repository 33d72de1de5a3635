"""Each pictured symptom shows on emulated glass, its remedy cures it, and the manual says so."""

import re

import pytest
from PIL import Image

import manual
from setup.symptoms import SYMPTOMS, Sight

PICTURED = {symptom.picture: symptom for symptom in SYMPTOMS if symptom.picture}
STALE = "run scripts/docs/troubleshooting-pictures"


@pytest.mark.parametrize("name", [*PICTURED, "none"])
def test_the_picture_shows_the_symptom(name):
    card, glass = manual.show(name)
    assert (card.tobytes() == glass.tobytes()) == (name == "none")
    assert Image.open(manual.find_picture(name)).tobytes() == manual.frame(glass).tobytes(), STALE


@pytest.mark.parametrize("name", PICTURED)
def test_the_remedy_restores_the_card(name):
    card, glass = manual.show(name, PICTURED[name].tries[0])
    assert (card.size, card.tobytes()) == (glass.size, glass.tobytes())


def test_the_page_has_every_table_as_it_is_now():
    page = manual.PAGE.read_text()
    assert set(re.findall(r"symptoms.py: (\w+) -->", page)) == {each.table for each in SYMPTOMS}
    assert page == manual.make_page(), STALE


def test_each_sight_has_something_to_try():
    assert {each.sight for each in SYMPTOMS if each.tries and each.models} == set(Sight)
