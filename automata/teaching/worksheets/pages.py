"""A sheet as HTML for printing. A student's and the key's differ only in what fills the blanks."""

from collections.abc import Iterable
from html import escape

from automata.teaching.worksheets.answers import answers, givens
from automata.teaching.worksheets.exercises.exercise import Sheet
from automata.teaching.worksheets.pictures import DECODERS, ENCODERS, half
from circuits.drawing.palette import LIGHT
from circuits.drawing.svg import svg

_ROW_MM = 9.5
_TWO_PAGES = 16  # the longest N whose questions share pages
_TALLEST_MM = {False: 124, True: 172}  # a picture that fits Letter and A4, by whether its page is its own
_COUNTING = {
    "paper": "Bits and channels count from 0 at the top.",
    "natural": "Bits count from 0 at the top. Words go by the channels' numbers, in natural order.",
}
_STYLE = f"""
@page {{ margin: 14mm }}
html {{ background: white; color: {LIGHT["ink"]}; font: 10pt/1.4 system-ui, sans-serif }}
body {{ max-width: 182mm; margin: auto }}
@media screen {{ .page {{ padding: 8mm 4mm; border-bottom: 1px solid {LIGHT["wire"]} }} }}
.page + .page, article + article {{ break-before: page }}
header {{ display: flex; gap: 8mm; justify-content: space-between; align-items: baseline;
  border-bottom: 1.5pt solid; padding-bottom: 1.5mm; overflow-wrap: anywhere }}
h1 {{ font-size: 13pt; margin: 0; flex: none }}
h2 {{ font-size: 11pt; margin: 4mm 0 1mm }}
p, ul {{ margin: 1.5mm 0 }}
section {{ break-inside: avoid }}
figure {{ margin: 1mm auto; max-width: 100% }}
svg {{ display: block; width: 100% }}
b {{ white-space: nowrap }}
.ask {{ display: flex; gap: 3mm; align-items: end; min-height: 7mm }}
.blank {{ flex: 1; min-width: 22mm; border-bottom: 0.6pt solid {LIGHT["muted"]};
  color: {LIGHT["one"]}; font-weight: bold }}
header .ask {{ flex: 0 1 90mm }}
"""


def document(title: str, articles: Iterable[str]) -> str:
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n<main>\n{''.join(articles)}</main>\n</html>\n"
    )


def title(sheet: Sheet, filled: bool) -> str:
    return f"Polar codes: {'key to ' * filled}sheet {sheet.number}"


def article(sheet: Sheet, filled: bool) -> str:
    """The words are the same whatever becomes of the block, so they tell nothing of it."""
    code, given, key = sheet.decoding.block.code, givens(sheet), answers(sheet) if filled else {}

    def ask(**questions: str) -> str:
        parts = (
            f"<span>{words}</span>"
            f'<span class="blank" id="{column}-{sheet.number}">{key.get(column, "")}</span>'
            for column, words in questions.items()
        )
        return f'<p class="ask">{"".join(parts)}</p>'

    def asked(lines: list[dict[str, str]]) -> str:
        return "\n".join(ask(**line) for line in lines)

    received = given["received"].replace(", ", ",</b> <b>")  # a row of numbers may break
    wording = sheet.exercise.wording
    name = f"<bdi>{escape(sheet.name)}</bdi>"
    name = name if sheet.name else '<span class="ask">Name <span class="blank"></span></span>'
    header = f"<header><h1>{title(sheet, filled)}</h1>{name}</header>"
    turn = f'</div><div class="page">{header}' * (code.length > _TWO_PAGES)
    return f"""<article><div class="page">{header}
<p>This code has N = {code.length} channels and K = {code.bits} message bit{"s" * (code.bits > 1)}.
{_COUNTING[sheet.decoding.block.order]} {wording.channel}</p>
<section><h2>1. Encode</h2>
<p>A frozen sender, F, sends 0, and each other sender sends its bit of the message. An <b>encoder</b> takes
u on its upper wire and v on its lower. It sends u + v on the upper and v on the lower.</p>
<p>Encode the message <b>{given["message"]}</b>. Write each wire's symbol in its square.</p>
{_figure(sheet, ENCODERS, filled)}
{ask(codeword="The codeword, from channel 0:")}</section>
{turn}<section><h2>2. Count the devices</h2>
<p>The devices are the encoders of question 1 and the decoders of question 3. Let τ be the number of encoders
between a sender and the channels, and E[τ] its mean over all N senders. Find both numbers, and check
that there are N·E[τ] devices.</p>
{ask(devices="Devices:", expected_tau="E[τ]:")}</section>
</div><div class="page">{header}
<section><h2>3. Decode</h2>
<p>A new message was drawn and sent, and the channels delivered <b>{received}</b>.
Write what goes right in the squares, and the replies that go left in the circles.
A <b>decoder</b> takes y on its upper left wire and z on its lower, and acts three times:</p>
<ul><li>It sends {wording.rule_1} to the upper right, and waits for the reply û.</li>
<li>It sends {wording.rule_2} to the lower right, and waits for the reply v̂.</li>
<li>It replies û + v̂ to the upper left and v̂ to the lower left. Leave out replies to the channels.</li></ul>
<p>A frozen receiver, F, replies 0 whatever it gets. {wording.receivers}</p>
{_figure(sheet, DECODERS, filled)}</section>
{turn}{asked(wording.decoded)}
<section><h2>4. {wording.last_title}</h2>
<p>{wording.last_words.format_map(given)}</p>
{asked(wording.last)}</section>
</div></article>
"""


def _figure(sheet: Sheet, side: int, filled: bool) -> str:
    picture = half(sheet.encoding if side == ENCODERS else sheet.decoding, side, filled, sheet.exercise)
    _, _, width, height = picture.frame()
    row = min(_ROW_MM, _TALLEST_MM[sheet.decoding.block.code.length > _TWO_PAGES] / height)
    return f'<figure style="width: {width * row:.0f}mm">{svg(picture)}</figure>'
