"""The reader of lessons, in several languages and as editors save Markdown."""

import re
from functools import partial

from automata.teaching.lessons.prose import plain
from automata.teaching.lessons.reading import read_lesson
from tests.readers.law import Sample

#: A title and a sentence in a language of each code page.
WORDS = {
    "cp1252": ("Größere Codes", "Der Empfänger prüft, ob die Lücke gefüllt wird."),
    "cp1250": ("Kod z błędem", "Odbiornik sprawdza, czy wiadomość dotarła w całości."),
    "cp1251": ("Полярный код", "Приёмник проверяет, дошло ли сообщение целиком."),
    "cp1253": ("Πολικός κώδικας", "Ο δέκτης ελέγχει αν το μήνυμα έφτασε ολόκληρο."),
    "cp1254": ("Kutupsal kodların gücü", "Alıcı, iletinin eksiksiz ulaştığını doğrular."),
    "gbk": ("极化码", "接收端检查消息是否完整到达。"),
    "cp932": ("ポーラ符号", "受信機はメッセージが届いたかどうかを確認します。"),
    "cp949": ("극 부호", "수신기는 메시지가 온전히 도착했는지 확인합니다."),
}

LESSON = """lesson version 1

# {title}

## {title}
address: code=22FUU&message={message}&erase=2

{words} K = {{K}}.

{start}. One
{second}. Two

### Which?
- [{first}] This.
  > {words}
- [{last}] That.
  > No.
"""


def read(path):
    return [
        (
            (page.title, page.heading, page.fields.get("message"), page.fields.get("erase"), page.text),
            [part[1] for part in page.body if part[0] == "ol"],
            [(plain(a.words), a.right, plain(a.reason)) for asked in page.questions for a in asked.answers],
        )
        for page in read_lesson(path, "mine")
    ]


def a_lesson(change, chance, cause="", page=None):
    title, words = WORDS[page or chance.choice(list(WORDS))]
    message, start, is_first = f"{chance.randrange(8):03b}", chance.randint(2, 12), chance.random() < 0.5
    first, last = "x " if is_first else " x"
    text = LESSON.format(
        title=title, words=words, message=message, start=start, second=start + 1, first=first, last=last
    )
    answers = [("This.", is_first, words), ("That.", not is_first, "No.")]
    right = [((title, title, message, "2", f"{words} K = 3. OneTwo"), [start], answers)]
    return Sample(change(text).encode(page) if page else change(text), right, read, "mine.md", cause)


SECOND = r"""lesson version 2

# {title}

## {title}
address: code=22FUU&message=101&erase=2
show: circuit, tree
highlight: channel:{channel}
open: W+

{words} [[K|rate]] $\frac{{K}}{{{channel}}}$

| a | b |
|---|---|
| {{N}} | $x$ |

## {title}
task: devices
"""


def read_second(path):
    return [
        (page.heading, page.show, page.highlight, page.open, page.text, bool(page.task))
        for page in read_lesson(path, "mine")
    ]


def second(pattern="^$", new="", cause=""):
    def form(chance):
        (title, words), channel = chance.choice(list(WORDS.values())), chance.randrange(4)
        text = SECOND.format(title=title, words=words, channel=channel)
        right = [
            (
                title,
                ("circuit", "tree"),
                (f"channel:{channel}",),
                ("+",),
                f"{words} K K{channel} ab4x",
                False,
            ),
            (title, ("words",), (), (), "", True),
        ]
        return Sample(re.sub(pattern, new, text, flags=re.MULTILINE), right, read_second, "mine.md", cause)

    return form


def replaced(pattern, new, cause=""):
    return partial(a_lesson, lambda text: re.sub(pattern, new, text, flags=re.MULTILINE), cause=cause)


FORMS = {
    "as written": partial(a_lesson, str),
    "stars for bullets": replaced("^- ", "* "),
    "a capital X": replaced(r"\[x\]", "[X]"),
    "indented": replaced("^", "    "),
    "a whole address": replaced("address: ", "Address: http://localhost:8421/#"),
    "in a fence": partial(a_lesson, lambda text: f"```markdown\n{text}```\n"),
    "version 2": second(),
    "parts with capitals and no commas": second("show: circuit, tree", "Show: Circuit Tree"),
    "settings in backticks": second("^(show|open|task): (.*)", r"\1: `\2`"),
    "a table with no outer bars": second(r"^\| ?| ?\|$"),
    "spaces inside a formula": second(r"\$x\$", "$ x $"),
    **{f"in {page}": partial(a_lesson, str, page=page) for page in WORDS},
}

ODD_FORMS = {
    "front matter": replaced(r"\A", "---\ntitle: mine\n---\n", "starts with"),
    "no space after #": replaced("^(#+) ", r"\1", "title"),
    "numbered answers": replaced("^- ", "1. ", "an answer is"),
    "escaped by an editor": replaced(r"([][])", r"\\\1", "an answer is"),
    "an address in angle brackets": replaced("address: (.*)", r"address: <http://localhost/#\1>", "line"),
    "an address from HTML": replaced("&", "&amp;", "line"),
    "an address on two lines": replaced("&erase", "\n&erase", "join the two lines"),
    "an address broken after &": replaced("&erase", "&\nerase", "join the two lines"),
    "LaTeX in round brackets": second(r"\$(.frac.*)\$", r"\\(\1\\)", "between two"),
    "a table with no line under its head": second(r"^\|-.*\n", "", "as many cells"),
    "a question in bold": replaced("^### (.*)", r"**\1**", "### Question"),
}
