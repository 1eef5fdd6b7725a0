"""Words of any length, and those of 5G, on arrays and through `encode` and `decode`."""

import json
from pathlib import Path

import numpy as np
import pytest

from automata import ML, SC, SCAN, SCL, Decoder, Simulation
from automata.batch import ERASED, decode, encode
from automata.batch.fitted_words import gathered, plan_of
from automata.batch.messages import messages_of, passes_crc, with_crc
from automata.cli.words.failures import cause
from circuits import BEC, Circuit, FittedCode, InputError
from circuits.analysis.encoding import encoded
from circuits.analysis.fitting import fit
from circuits.lengths.design import designed
from circuits.lengths.fitted import chain_of, matching_of
from circuits.lengths.stages import staged_words, stages_of
from circuits.support.orders import bit_reversal
from tests.support import cli, refusal

VECTORS = list(map(json.loads, (Path(__file__).parents[1] / "data/5g.jsonl").read_text().splitlines()))
FITS = [(11, 4, "puncturing"), (11, 6, "shortening"), (21, 6, "repetition"), (50, 2, "repetition")]
nr = FittedCode.for_5g


def code_of(vector):
    return nr(vector["link"], vector["message_bits"], vector["sent"], rnti=vector.get("rnti"))


def options(code):
    chain = chain_of(code)
    rnti = f" --rnti {chain.rnti}" * bool(chain.rnti)
    return f"--5g {chain.link} --message-bits {chain.message_bits} --length {chain.length}{rnti}"


def text(symbols):
    return "".join("01?"[each] for each in symbols)


def sent(code, blocks=1):
    messages = np.random.default_rng(1).integers(0, 2, (blocks, chain_of(code).message_bits))
    return messages, encode(code, messages)


def typed(ratios):
    return [" ".join(f"{each:.2f}" for each in word) for word in ratios]


def test_every_vector_is_encoded_and_decoded():
    assert len(VECTORS) == 50
    for vector in VECTORS:
        code, message = code_of(vector), vector["message"]
        word = encode(code, message)
        assert text(word) == vector["word"]
        assert text(decode(code, word)) == message
        assert text(decode(code, 1 - 2.0 * word, soft=True, list_size=4)) == message
        assert staged_words(chain_of(code), message)[-1][1] == [vector["word"]]


@pytest.mark.parametrize("vector", [*VECTORS[::16], max(VECTORS, key=lambda each: each["message_bits"])])
def test_the_commands_give_the_vectors(vector):
    given = options(code_of(vector))
    assert cli(f"encode {given}", vector["message"]).out == vector["word"] + "\n"
    assert cli(f"decode {given}", vector["word"]).out == vector["message"] + "\n"
    assert cli(f"encode {given} --stages", vector["message"]).out.split()[-1] == vector["word"]


@pytest.mark.parametrize("draws", [40, pytest.param(1000, marks=pytest.mark.thorough)])
def test_a_clean_word_comes_back_at_every_size(draws):
    random = np.random.default_rng(28)
    for draw in range(draws):
        link, least, most, checks = [
            ("uplink", 12, 19, 9),
            ("uplink", 20, 359, 11),
            ("uplink", 360, 1706, 24),
            ("downlink", 1, 140, 35),
        ][draw % 4]
        bits = int(random.integers(least, most + 1))
        length = min(int((bits + checks) * 2 ** (5 * random.random() ** 2)), 8192)
        code = nr(link, bits, length, rnti=int(random.integers(2**16)) if link == "downlink" else None)
        messages, words = sent(code, 3)
        assert (decode(code, words) == messages).all(), code
        assert (decode(code, 1 - 2.0 * words, soft=True) == messages).all(), code
        assert staged_words(chain_of(code), text(messages[0]))[-1][1] == [text(words[0])], code


def test_the_stages_are_those_of_the_link():
    stages = stages_of(chain_of(nr("uplink", 401, 1201)))
    assert [(each.size, each.clause, each.segments) for each in stages] == [
        *[(201, "5.2.1", 2), (212, "6.3.1.2.1", 2), (1024, "5.3.1.2", 2), (1024, "5.3.1.2", 2)],
        *[(1024, "5.4.1.1", 2), (600, "5.4.1.2", 2), (600, "5.4.1.3", 2), (1201, "6.3.1.5", 1)],
    ]
    assert "needs --5g" in refusal("encode --stages 10")
    assert "not systematic" in refusal("encode --5g broadcast --stages --systematic", "0" * 32)


@pytest.mark.parametrize(
    "code", [nr("uplink", 15, 250), nr("downlink", 5, 60, rnti=77), nr("uplink", 30, 64)]
)
def test_arrays_and_the_solver_follow_any_check(code):
    check, (messages, _) = chain_of(code).check, sent(code, 4)
    bits = with_crc(messages.astype(np.uint8), check)
    assert list(map(text, bits)) == [check.append(text(each)) for each in messages]
    assert (messages_of(bits, check) == messages).all()
    assert passes_crc(bits, check).all()
    assert not passes_crc(bits[0] ^ np.eye(bits.shape[1], dtype=np.uint8), check).any()
    word = encoded(code.mother, text(bits[0]))[bit_reversal(code.mother.length)]
    word[: len(word) // 4] = ERASED
    assert fit(code.mother, text(word), order="natural", crc=check) == (text(messages[0]), True)


@pytest.mark.parametrize("order", ["paper", "natural"])
@pytest.mark.parametrize(("length", "bits", "way"), FITS)
def test_arrays_agree_with_the_automata(length, bits, way, order):
    code, random = designed(length, bits, BEC(0.3), fit=way), np.random.default_rng(length)
    for systematic in (False, True, False):
        mode = {"order": order, "systematic": systematic}
        message, erased = text(random.integers(0, 2, bits)), np.flatnonzero(random.random(length) < 0.45)
        result = Simulation(
            Circuit(code), message=message, erased=erased.tolist(), keep_going=True, **mode
        ).run()
        assert text(encode(code, message, **mode)) == result.codeword
        assert text(decode(code, result.received, **mode)) == result.decoded


@pytest.mark.parametrize(("length", "bits", "way"), FITS)
def test_the_kernel_gathers_as_the_matching_does(length, bits, way):
    matching = matching_of(designed(length, bits, BEC(0.3), fit=way), "paper")
    ratios = np.random.default_rng(2).choice([-np.inf, -1.5, 0, 0.25, 1.5, np.inf], (50, length))
    [(_, mothers)] = gathered(plan_of(matching, in_place=False), ratios, soft=True)
    assert (mothers == matching.gather(ratios)).all()


class Mine(Decoder):
    def decode(self, code, llr):
        return SC().decode(code, llr)


@pytest.mark.parametrize("decoder", [SC(), SCL(4), SCAN(2), "flip", Mine()])
def test_each_decoder_takes_each_fit(decoder):
    for code in (nr("downlink", 9, 100, rnti=5), nr("uplink", 401, 1201), nr("broadcast")):
        messages, words = sent(code, 2)
        assert (decode(code, words, decoder=decoder) == messages).all()
        ratios = (1 - 2.0 * words).astype(np.float32)[None]
        assert (decode(code, ratios, soft=True, decoder=decoder) == messages[None]).all()
        assert decode(code, words[:0], decoder=decoder).shape == messages[:0].shape


def test_many_blocks_are_gathered_in_pieces():
    code, random = designed(200, 100, BEC(0.2)), np.random.default_rng(3)
    messages = random.integers(0, 2, (12_000, 100))
    words = encode(code, messages)
    assert (decode(code, words) == messages).all()
    assert (decode(code, words, decoder=ML()) == messages).all()
    assert (decode(code, 1 - 2.0 * words, soft=True) == messages).all()


def test_a_failed_segment_erases_the_message_and_nan_is_placed():
    code = nr("uplink", 401, 1201)
    ratios = 1 - 2.0 * sent(code, 2)[1]
    ratios[1, 600:] = np.random.default_rng(4).normal(size=601)
    assert (decode(code, ratios, soft=True) == ERASED).sum(axis=1).tolist() == [0, 401]
    for place in (700, 1200):
        with pytest.raises(InputError, match=rf"received\[1, {place}\] is NaN"):
            decode(code, np.where(np.arange(1201) == place, [[0], [np.nan]], ratios), soft=True)
    with pytest.raises(InputError, match=r"automata\.batch\.decode"):
        SCAN(2).extrinsic(code, ratios)


def test_a_wrong_length_is_recognized():
    code = nr("uplink", 401, 1201)
    for size, words in [(600, "one of its two segments"), (1024, "mother code's N"), (7, "got 7$")]:
        with pytest.raises(InputError, match=f"E = 1,201 values.*{words}"):
            decode(code, np.ones(size), soft=True)
    assert "E = 864 symbols that are sent; got 512, which" in refusal("decode --5g broadcast", "0" * 512)
    assert "E = 864 values that are sent; got 3" in refusal("decode --5g broadcast --soft", "1 2 3")
    assert "got 56, which is its length with the CRC" in refusal("encode --5g broadcast", "0" * 56)


@pytest.mark.parametrize(
    ("true", "given", "sign", "advice"),
    [
        (nr("downlink", 80, 108, rnti=17921), nr("downlink", 80, 108), 1, "carries 17921 (0x4601), not 0"),
        (nr("broadcast"), nr("broadcast"), -1, "passes if you"),
        (nr("downlink", 12, 64, rnti=6), nr("downlink", 12, 64, rnti=6), -1, "sign is right, give --rnti 7"),
        (nr("uplink", 20, 60), nr("downlink", 20, 60), 1, "give --5g uplink"),
        (nr("uplink", 20, 60), nr("uplink", 31, 60), 1, "give --message-bits 20"),
    ],
)
def test_a_wrong_setting_is_named_and_the_list_is_not_blamed(true, given, sign, advice):
    ratios = sign * (1 - 2.0 * sent(true)[1])
    soft = cli(f"decode --soft {options(given)}", *typed(ratios)).err
    for said in (soft, refusal(f"decode {options(given)}", text(1 * (ratios[0] < 0)))):
        assert advice in said
        assert "list" not in said
    assert ("if you add --negate" in soft) == (sign < 0)


def test_the_leading_bit_of_an_odd_message_is_checked():
    word = encode(nr("uplink", 402, 1201), "1" * 402)
    given = options(nr("uplink", 401, 1201))
    assert "--message-bits 402" in cli(f"decode --soft {given}", *typed([1 - 2.0 * word] * 2)).err


def test_noise_is_not_taken_for_another_rnti():
    code, random = nr("downlink", 12, 432, rnti=9), np.random.default_rng(5)
    ratios = 1 - 2.0 * sent(code, 100)[1] + random.normal(0, 2.4, (100, 432))
    failed = ratios[decode(code, ratios, soft=True)[:, 0] == ERASED]
    assert len(failed) > 20
    assert not any(cause(code, word[None], "negate", other_codes=False) for word in failed)


def test_a_contradiction_names_sent_channels():
    assert "channels 0 and 8 repeat one bit" in refusal("decode --length 9 --bits 2", "000000001")
    given = "--length 11 --bits 4 --fit shortening"
    for place in range(11):
        said = refusal(f"decode {given}", text(np.eye(11, dtype=int)[place]))
        named = said.split("channel")[1].lstrip("s").split(" contradict")[0].split(" is 0")[0]
        spans = [list(map(int, each.replace("–", "-").split("-"))) for each in named.split(",")]
        assert any(span[0] <= place <= span[-1] for span in spans)
        assert max(map(max, spans)) < 11


@pytest.mark.parametrize("length", [100, 140])
def test_the_other_order_is_noticed_under_a_fit(length):
    given = f"--length {length} --bits 40"
    word = cli(f"encode {given} --order natural", "1101" * 10).out.strip()
    assert "try --order natural" in refusal(f"decode {given}", word)
    ratios = " ".join("-1" if bit == "1" else "1" for bit in word)
    assert "--order natural" in cli(f"decode --soft {given}", ratios).err
    assert cli(f"decode --soft {given} --order natural", ratios).err == ""


@pytest.mark.parametrize("prefix", ["", "0x"])
def test_a_word_in_hexadecimal_is_called_so(prefix):
    code = "--5g downlink --message-bits 12 --length 48"
    assert "hexadecimal, so write it out as 48 bits" in refusal(f"decode {code} {prefix}31E73A80CBAF")
    assert "hexadecimal, so write it out as 12 bits" in refusal(f"encode {code} {prefix}a5f")
    assert "hexadecimal" in refusal(f"decode {code} --soft {prefix}31E73A80CBAF")
    assert "hexadecimal" not in refusal(f"encode {code} 01010101010a")
