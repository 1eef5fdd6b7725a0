"""What holds for every lesson. The claims of each are in test_first_lessons.py and test_extra_lessons.py."""

from automata.player.address import Address
from automata.teaching.lessons.catalogue import course


def test_every_page_is_fixed_and_lights_a_vertex_that_exists():
    for page in (page for pages in course().lessons.values() for page in pages):
        block = Address.of(page.fields).block
        assert block.message == Address.of(page.fields).block.message
        assert page.fields.keys() & {"seed", "erase", "flip", "llr"}
        assert page.vertex is None or page.vertex in block.code.erasures(0.5)


def test_every_lesson_ends_with_a_task_and_every_page_is_short():
    for pages in course().lessons.values():
        assert pages[-1].task
        assert max(len(page.text.split()) for page in pages) <= 55
