"""A spelling is a line in a table: whatever the tables hold is understood."""

import pytest

import ranktiers as rt
from ranktiers._read.vocabulary import cell_words, headers, markers, result_codes

from support import results_of
from support.texts import read, results


def found(text, **options):
    return results_of(read(text, **options))


def test_a_new_name_for_a_column_needs_no_other_change(monkeypatch):
    text = "home,away,uitslag / Ana,Ben,H / Ben,Cy,A"
    with pytest.raises(rt.InputError, match="who won"):
        read(text)
    monkeypatch.setattr(headers, "OUTCOME", f"{headers.OUTCOME}|uitslag")
    assert found(text) == results("Ana>Ben; Cy>Ben")


def test_a_new_result_code_needs_no_other_change(monkeypatch):
    text = "home,away,result / Ana,Ben,H / Ben,Cy,Remis"
    with pytest.raises(rt.InputError, match="'Remis' is neither"):
        read(text)
    monkeypatch.setattr(result_codes, "TIE_WORDS", result_codes.TIE_WORDS | {"remis"})
    assert found(text) == results("Ana>Ben; Ben=Cy")


def test_a_new_word_for_a_flag_needs_no_other_change(monkeypatch):
    text = "home,away,result,tie / Ana,Ben,H,no / Ben,Cy,H,oui"
    with pytest.raises(rt.InputError, match="'oui' is not true or false"):
        read(text)
    monkeypatch.setitem(cell_words.YES_OR_NO, "oui", 1)
    assert found(text) == results("Ana>Ben; Ben=Cy")


@pytest.mark.parametrize(("first", "second"), markers.WINNER_MARKERS + markers.ROLE_MARKERS)
def test_every_marker_of_a_winner(first, second):
    text = f"{second}_name,{first}_name / Ana,Ben / Ben,Cy"
    assert found(text, header=True) == results("Ben>Ana; Cy>Ben")


@pytest.mark.parametrize(("first", "second"), markers.SIDE_MARKERS)
def test_every_marker_of_a_side(first, second):
    header = f"team_{first},team_{second},score_{second},score_{first}"
    assert found(f"{header} / Ana,Ben,1,2 / Ben,Cy,3,0") == results("Ana>Ben; Cy>Ben")


@pytest.mark.parametrize(
    ("sides", "codes"),
    [
        ("left,right", result_codes.WON_OR_LOST),
        ("left,right", result_codes.FIRST_OR_SECOND),
        ("left,right", result_codes.A_OR_B),
        ("left,right", result_codes.POINTS),
        ("home,away", result_codes.HOME_OR_AWAY),
        ("home,away", result_codes.ONE_X_TWO),
        ("white,black", result_codes.WHITE_OR_BLACK),
    ],
)
def test_every_result_code(sides, codes):
    ties = codes.tie | result_codes.TIE_WORDS
    meanings = {"Ana>Ben": codes.first, "Ben>Ana": codes.second, "Ana=Ben": ties}
    rows = [f'Ana,Ben,"{code}"' for some in meanings.values() for code in sorted(some)]
    unplayed = [f"Ana,Ben,{word}" for word in sorted(result_codes.UNPLAYED_WORDS)]
    expected = "; ".join(f"{meaning}*{len(some)}" for meaning, some in meanings.items())
    assert found(" / ".join([f"{sides},result", *rows, *unplayed])) == results(expected)
