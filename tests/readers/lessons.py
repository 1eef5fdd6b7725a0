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


def replaced(pattern, new, cause=""):
    return partial(a_lesson, lambda text: re.sub(pattern, new, text, flags=re.MULTILINE), cause=cause)


FORMS = {
    "as written": partial(a_lesson, str),
    "stars for bullets": replaced("^- ", "* "),
    "a capital X": replaced(r"\[x\]", "[X]"),
    "indented": replaced("^", "    "),
    "a whole address": replaced("address: ", "Address: http://localhost:8421/#"),
    "in a fence": partial(a_lesson, lambda text: f"```markdown\n{text}```\n"),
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
    "a question in bold": replaced("^### (.*)", r"**\1**", "### Question"),
}
