// Whether an answer is written in a form that can be marked. Nothing here knows a right answer.

const DECIMAL = "[-+]?(?:\\d+[.,]?\\d*|[.,]\\d+)(?:e[-+]?\\d+)?";
const NUMBER = new RegExp(`^(${DECIMAL}) ?(?:(%)|/ ?(${DECIMAL}))?$`);

export const formOf = (field) => field.classList[0];
export const optionsOf = (field) => field.dataset.options?.split("|") ?? [];

function numberIn(text) {
  const found = NUMBER.exec(text.replace(/^([-+]) /, "$1"));
  const value = (digits) => Number(digits.replace(",", "."));
  return found ? value(found[1]) / (found[2] ? 100 : value(found[3] ?? "1")) : NaN;
}

function isList(text, count) {
  const parts = text.replace(/ ?- ?/g, "-").replace(/[,;#&(){}[\]]|\band\b/g, " ").trim().split(/ +/);
  return parts.every((part) => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    return Number(first) <= Number(last) && Number(last) < count;
  });
}

/** What the field takes, in words, if its text has another form. Otherwise "". */
export function wanted(field) {
  const text = field.value.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .toLowerCase().replace(/[−–]/g, "-").replace(/\s+/g, " ").trim();
  if (!text) return "";
  const word = text.replace(/^["'“”. ]+|["'“”. ]+$/g, "");
  const options = optionsOf(field), length = Number(field.dataset.length), number = numberIn(text);
  const unless = (fits, form) => (fits ? "" : form);
  const orWord = (fits, form) => unless(fits || options.includes(word), [form, ...options.map((each) => `“${each}”`)].join(", or "));
  switch (formOf(field)) {
    case "bit":
      return unless(/^[01]$/.test(text), "0 or 1");
    case "symbol":
      return unless(/^[01?]$/.test(text), "0, 1 or ?");
    case "word": {
      const symbols = [...text.replace(/[ ,;]/g, "")];
      const fits = symbols.length === length && symbols.every((each) => options.includes(each));
      return unless(fits, `a word of length ${length}, made of ${options.join(" or ")} (you have typed ${symbols.length})`);
    }
    case "channels":
      return orWord(word === "none" || isList(word, length), `a list of numbers from 0 to ${length - 1}`);
    case "number":
      return orWord(Math.abs(number) < 1e6, "a number, such as 3, −0.25 or 1/4");
    case "whole":
      return orWord(Number.isInteger(number) && number >= 0 && number < 1e6, "a whole number");
    default:
      return "";
  }
}
