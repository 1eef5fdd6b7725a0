"""Fixed point in the browser."""

from circuits import Code


def test_a_reader_chooses_a_format_sees_it_clip_and_goes_back_to_floats(reader, url):
    page = reader.page
    reader.open(f"{url}#code=22FF2FU&ebn0=2&message=0&llr=7.2,7,-4,-4&step=end")
    reader.click("Set up")
    page.fill("#setup [name=fixed]", "4,4,0")
    reader.click("Apply")
    reader.wait_for_address("fixed=4,4,0")
    reader.wait_for_address("v=3&")
    assert reader.where_written("[+7]") and reader.where_written("[−7]")
    assert "Clipping the sums to ±7 is to blame" in reader.text("explanation")
    assert "in brackets" in reader.text("help-fixed")

    page.hover("#canvas", position=reader.where(Code("22FF2FU"), "channel:0"))
    assert "L = +7.2, quantized to +7" in reader.text("tip")

    reader.click("Try floats")
    assert "fixed" not in reader.text("summary") and reader.text("remark").startswith("The whole message")
