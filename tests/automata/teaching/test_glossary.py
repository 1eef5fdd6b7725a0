"""The glossary, and the course's promise to explain each of its terms before relying on it."""

import pytest

from automata.player.glossary import glossary
from automata.teaching.lessons.catalogue import course
from automata.teaching.lessons.prose import plain
from automata.teaching.lessons.reading import read_lesson
from automata.teaching.lessons.terms import explained, term_named, uses

FIELD = ["XOR", "information bit", "bit-channel", "W⁻", "W⁺", "BEC", "SC", "LLR", "min-sum", "f", "g"]
PEOPLE = ["Arıkan", "Shannon"]

ADVICE = """
On that page or an earlier one, say what the word means and mark it there as [[word]] or [[your words|term]].
If the page means something else by it, or does not need it yet, use another word. The terms and their
other names are in docs/glossary.md."""


def pages_of_the_course():
    return [page for pages in course().lessons.values() for page in pages]


def all_parts(page):
    asked = [(words, *(each.words + each.reason for each in answers)) for words, answers in page.questions]
    return [page.heading, *page.body, *(part for question in asked for parts in question for part in parts)]


def words_of(page):
    """With a formula's signs apart, except that W with a sign above it is one name."""
    text = " ".join(plain(all_parts(page), " ").split())
    return text.replace("W −", "W⁻").replace("W +", "W⁺") if "'msup'" in repr(page) else text


def unexplained(pages):
    """A line for each term whose first use comes on a page before the one that explains it."""
    marked, reported, faults = {}, set(), []
    for index, page in enumerate(pages):
        for term in explained([*page.body, *(part for asked in page.questions for part in asked.words)]):
            marked.setdefault(term, index)
    for index, page in enumerate(pages):
        text = words_of(page)
        for term, written in uses(text):
            if marked.get(term, len(pages)) > index and term not in reported:
                reported.add(term)
                later = pages[marked[term]] if term in marked else None
                where = f"first marked in {later.lesson} {later.place}" if later else "never marked"
                faults.append(
                    f"{page.lesson} {page.place} ({page.heading}) says {written!r}; [[{term}]] is {where}"
                )
    return faults


def test_authors_mark_each_term_in_double_brackets_on_or_before_the_page_that_first_uses_it():
    if faults := unexplained(pages_of_the_course()):
        pytest.fail("\n".join(faults) + ADVICE, pytrace=False)


def test_authors_give_each_of_the_fields_words_somewhere_in_the_course():
    said = {written.lower() for page in pages_of_the_course() for _, written in uses(words_of(page))}
    missing = [word for word in FIELD + PEOPLE if not said & {word.lower(), word.lower() + "s"}]
    assert not missing, "give each of these beside the paper's word, where its idea appears"


@pytest.mark.parametrize(
    ("first", "second", "faults"),
    [
        ("A [[leaf]].", "Two leaves.", []),
        ("Leaves: a [[leaf]].", "", []),
        ("Two Leaves.", "A [[leaf]].", ["mine 1 (One) says 'Leaves'; [[leaf]] is first marked in mine 2"]),
        (
            "",
            r"$2\epsilon + 3\tau$",
            ["mine 2 (Two) says 'ϵ'; [[ε]] is never marked", "mine 2 (Two) says 'τ'; [[τ]] is never marked"],
        ),
        ("### Q\n- [x] a\n> An LLR.\n- [ ] b\n> c", "", ["mine 1 (One) says 'LLR'; [[LLR]] is never marked"]),
    ],
)
def test_the_check_finds_a_term_that_comes_too_early(tmp_path, first, second, faults):
    path = tmp_path / "mine.md"
    text = f"lesson version 2\n# T\n## One\nshow: words\n{first}\n## Two\nshow: words\n{second}"
    path.write_text(text, encoding="utf-8")
    assert unexplained(read_lesson(path, "mine")) == faults


def test_each_name_leads_to_its_own_entry_which_is_plain_sentences():
    assert len({entry.term for entry in glossary()}) == len(glossary())
    for term, others, meaning in glossary():
        assert [term_named(name) for name in (term, *others)] == [term] * (1 + len(others))
        assert meaning.endswith(".")
        assert not set(meaning) & set("*`$"), "the player shows a meaning as plain text"


def test_a_term_is_a_whole_word_and_a_sign_keeps_its_case():
    found = list(uses("Zero scodes of sc, e.g. n and N; W♭♯ Bit-channels"))
    assert found == [("n", "n"), ("N", "N"), ("W♭", "W♭♯"), ("bit-channel", "Bit-channels")]
