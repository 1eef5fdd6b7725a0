"""A code of any length in the browser."""

import pytest

from circuits import Code


@pytest.mark.thorough
def test_a_reader_types_any_length_and_clicks_its_channels(reader, url):
    page = reader.page

    def apply(**fields):
        for name, value in fields.items():
            field = page.locator(f"#setup [name='{name.replace('link', '5g')}']")
            field.select_option(value) if name in ("fit", "link") else field.fill(value)
        reader.click("Apply")
        assert reader.text("problem-text") == ""
        return reader.text("summary")

    def click_channel(number):
        reader.click_at(reader.where(Code("222FF2FF22FF2UU"), f"channel:{number}"))

    reader.open(url)
    reader.click("Set up")
    assert "5G" not in page.inner_text("body")
    assert apply(length="6", bits="2", erase="none").startswith("E = 6, N = 8, K = 2")
    assert reader.where_written("punctured: not sent, so the decoder knows nothing")
    click_channel(4)
    assert reader.text("problem-text").startswith("This channel is punctured")
    click_channel(5)
    reader.wait_for_address("erase=3&")

    assert apply(message="11").startswith("E = 6")
    reader.wait_for_address(
        "v=3&code=222FF2FF22FF2UU&length=6&fit=puncturing&erasure=0.5&message=11&erase=3&"
    )

    assert apply(length="11", fit="repetition", erase="none").startswith("E = 11, N = 8")
    click_channel(0)
    reader.click("#8: erase it")
    reader.wait_for_address("erase=8&")

    assert apply(link="uplink", length="36").startswith("5G uplink, 12 bits in E = 36")
    assert "crc11" in apply(**{"message-bits": "20"})
    assert apply(link="", length="8", bits="4").startswith("N = 8, K = 4")
