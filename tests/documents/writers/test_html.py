import hashlib
import re
from base64 import b64encode

import pytest

from reports.documents import LAYOUTS, Appendix, Lab, render, style_hash
from tests.documents.reading import page_of, text_of
from tests.documents.samples import device, issued, mode, sample

MARKUP = '</style><img src=x style="a">$font *P* _{1} \\frac{ {0} &amp;'


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_page_needs_nothing_that_a_strict_policy_forbids(layout):
    content = render(sample("eight-chains"), issued(layout=layout, figure=True), "html")
    page = page_of(sample("eight-chains"), layout=layout, figure=True)
    [style] = page.iter("style")
    assert not page.xpath("//script | //link | //*[@style]")
    assert all(address.startswith(("data:", "#")) for address in page.xpath("//@src | //@href"))
    assert set(re.findall(r"url\(.(\w+):", style.text)) == {"data"}
    assert style_hash(content) == f"'sha256-{b64encode(hashlib.sha256(style.text.encode()).digest()).decode()}'"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_what_users_type_stays_text(layout):
    antennas = [{"name": MARKUP, "type": MARKUP, "gains": [{"dbi": 0}]}]
    own = mode(MARKUP, antennas=[MARKUP], configuration=MARKUP, target_dbm=10)
    result = device({MARKUP: [own], "Other": [own]}, antennas=antennas, device={"name": MARKUP, "applicant": MARKUP})
    lab = Lab(name=MARKUP, declaration=MARKUP)
    page = page_of(result, layout=layout, lab=lab, number=MARKUP, appendix=Appendix(start=MARKUP), figure=True)
    assert not page.xpath("//img | //*[@style]")
    assert "src=x" not in next(page.iter("style")).text
    assert text_of(page).count(MARKUP) >= 10
