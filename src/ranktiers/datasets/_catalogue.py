"""Where each data set comes from, and whom to credit. Addresses are pinned to a commit."""

from typing import NamedTuple

_GITHUB = "https://raw.githubusercontent.com"
_MATCH_LISTS = (
    f"{_GITHUB}/maxjerdee/pairwise-ranking/eb6f670dd5ca78819d11a839bec45e9c6ae6ba60/data/match_lists"
)
_COMPILED = "Compiled by Jerdee and Newman (2024)."
_HIRING = "Clauset, Arbesman and Larremore (2015)."
_LLMFAO = f"{_GITHUB}/dustalov/llmfao/9e224e94a40129fd6e1e1529b962307e84af40da"
_UNSTATED = "None stated"


class Source(NamedTuple):
    description: str
    citation: str
    licence: str
    file: str
    address: str = ""  # none: it is bundled
    sha256: str = ""
    has_results: bool = True


def _match_list(name: str, description: str, citation: str, licence: str, sha256: str) -> tuple[str, Source]:
    licence = f"{licence}; the compilation CC BY-NC-SA 4.0" if licence else "CC BY-NC-SA 4.0"
    return name, Source(
        description, f"{citation} {_COMPILED}", licence, f"{name}.txt", f"{_MATCH_LISTS}/{name}.txt", sha256
    )


CATALOGUE = dict(
    [
        (
            "premier_league",
            Source(
                "Premier League matches, 2013 to 2017",
                "OpenFootball, by way of vega-datasets.",
                "Public domain",
                "premier_league.csv",
            ),
        ),
        (
            "arena",
            Source(
                "Chatbot Arena votes by pair of models, to 14 August 2024",
                "LMSYS Chatbot Arena. Counted in leaderbot by Ameli, Zhuang, Stoica and Mahoney (2025).",
                "BSD-3-Clause (leaderbot)",
                "arena.csv",
            ),
        ),
        _match_list(
            "dogs",
            "Aggression among 27 dogs",
            "Silk and others (2019).",
            "CC BY 4.0",
            "ec98d486c135c3b987ad256d2ebf2628163551d0cfa8270768477b1fe7df9525",
        ),
        _match_list(
            "sparrows",
            "Attacks and avoidances among 26 sparrows",
            "Watt (1986).",
            "CC BY 4.0",
            "9830de78af70231e189506a2ae1ec31b24aa4097875cff64fc07d991c03bc3cd",
        ),
        _match_list(
            "mice",
            "Dominance among 30 mice",
            "Williamson and others (2016).",
            "CC BY 4.0",
            "d4977ef210e546e95ccb8adb85cc0afaeb1ae5e919491490c142b762dce2393f",
        ),
        _match_list(
            "hyenas",
            "Dominance among 29 hyenas",
            "Strauss and Holekamp (2019).",
            "CC BY 4.0",
            "5fa11d9748d7ba56cd970c9825b1d97bee03bb3d2ebe83c2a8da1ac74bf2e4eb",
        ),
        _match_list(
            "monkeys",
            "Dominance among 41 vervet monkeys",
            "Vilette and others (2020).",
            "CC BY 4.0",
            "bfce300151cdba597f844ca12a9f191e39179fe7d0e319427507d373cca8fe7c",
        ),
        _match_list(
            "baboons",
            "Dominance among 53 baboons",
            "Franz and others (2015).",
            "CC BY 4.0",
            "8a81829a4e8c87db442c150a3f0154feaa15f6a78fa98b7896ca0229761aa113",
        ),
        _match_list(
            "business_depts",
            "Faculty hiring among 112 business schools",
            _HIRING,
            "CC BY-NC 4.0",
            "9c6fc387fb8c8e92581e2f5b86a590393e5c95f04a60bb7ae0fea69dc244ff39",
        ),
        _match_list(
            "history_depts",
            "Faculty hiring among 144 history departments",
            _HIRING,
            "CC BY-NC 4.0",
            "d9154beac0866f2a15470898507502332f20651859311c1899d41c762b8e832a",
        ),
        _match_list(
            "cs_depts",
            "Faculty hiring among 205 computer science departments",
            _HIRING,
            "CC BY-NC 4.0",
            "6413508ad8984897de4ffc67c76d732b785a3ca0f9f5dd46b2c86da1c86d0b5a",
        ),
        _match_list(
            "chess",
            "Online chess games of 2016",
            "Lichess games, gathered by the Kaggle user arevel.",
            "",
            "0831381a7c0f17440af8ca791480483148784c165c9203bbadb4a848fe387b93",
        ),
        _match_list(
            "tennis",
            "Men's professional tennis, 2010 to 2019",
            "Jeff Sackmann's records of ATP matches.",
            "CC BY-NC-SA",
            "32f86c7f29d825fd5850c0b0eef3eb2048dde36c5dedbb524a25720bb12765c1",
        ),
        _match_list(
            "soccer",
            "International football, 2010 to 2019, a team for each year",
            "Mart Jürisoo's records of men's matches.",
            "",
            "9b56e69e53a8c34a8e7578111f9ef1cd0d3a3c75f3cd065a5d4b01f95fbb9a35",
        ),
        (
            "internationals",
            Source(
                "Men's international football since 1872, with dates",
                "Compiled by Mart Jürisoo.",
                "CC0 1.0",
                "results.csv",
                f"{_GITHUB}/martj42/international_results/65d212aac5deec5157071dcf6e9b05fce0223c84/results.csv",
                "100afa17b2258ffcc0e9ef9612e374c5349e2b9390ec450b72147d4643c42070",
            ),
        ),
        (
            "wolf",
            Source(
                "Dominance among 15 captive wolves",
                "van Hooff and Wensing (1987), as published by Morel-Balbi and Kirkley.",
                "GPL-3.0 (the repository)",
                "wolf.txt",
                f"{_GITHUB}/seb310/partial-rankings/"
                "ebbce35d974d2a51ce177fa595bce47dab5abc7f/data/raw/match_lists/wolf.txt",
                "afd55a84db93ab30be3ce403199d5d5071e05c0f19c0fdb61628f663a5605d03",
            ),
        ),
        (
            "nba",
            Source(
                "The 1,230 games of the NBA's 2023-24 season",
                "Game logs of stats.nba.com, from the repository bwbensonjr/nba-elo.",
                _UNSTATED,
                "nba-gamelog-2023-24.csv",
                f"{_GITHUB}/bwbensonjr/nba-elo/"
                "9160e947fcebdfd9913cd14219350d76f39727ed/data/nba-gamelog-2023-24.csv",
                "05243ad249b1e6d04b285f64b3ac76659d26b378761d74022e54c04880d2ef58",
            ),
        ),
        (
            "cs_depts_details",
            Source(
                "Regions and US News ranks for cs_depts; a table, not results",
                f"{_HIRING} From the repository msd2019/msd2019-final-project-final-project-group-9.",
                _UNSTATED,
                "ComputerScience_vertexlist.txt",
                f"{_GITHUB}/msd2019/msd2019-final-project-final-project-group-9/"
                "b13e93755bebcef4ca5b145dc3a20ecc38f0fb3c/data/original/ComputerScience_vertexlist.txt",
                "08f8dfe2a666c959595dd0ee647b4abe9a0a62b2eb1de032429f47a16281ce5e",
                has_results=False,
            ),
        ),
        (
            "dominance_matrix",
            Source(
                "A dominance matrix of 22 animals",
                "Berman and others (2004), from the repository jalapic/SNA_workshop.",
                _UNSTATED,
                "Berman-2004.csv",
                f"{_GITHUB}/jalapic/SNA_workshop/"
                "c42f47887cbf574b8d92e772c5156c1a82941bc1/data/dom_mat/Berman-2004.csv",
                "793f6f2bba867f0a24deb08bf5ff5bf996a877e78806f36d00c9fa4eb2075198",
            ),
        ),
        (
            "tennis_2015",
            Source(
                "The 2015 men's tour, as a spreadsheet",
                "tennis-data.co.uk, from the repository Tensor-Reloaded/Tennis-Betting.",
                _UNSTATED,
                "tennis-data_2015.xlsx",
                f"{_GITHUB}/Tensor-Reloaded/Tennis-Betting/"
                "a690576ebb4b1891410c5296eacb5b4053fb5cb2/data/tennis-data.co.uk/2015.xlsx",
                "d1e48395fa3617e1d5335a8bf00fbca952e6fdfbcf1df3ad09b2d02eb1e344ad",
            ),
        ),
        (
            "beach_volleyball",
            Source(
                "The 2019 matches of the AVP tour, men's and women's doubles",
                "From the repository BigTimeStats/beach-volleyball.",
                "CC BY-NC-SA 4.0",
                "beach_2019.csv",
                f"{_GITHUB}/BigTimeStats/beach-volleyball/"
                "a1e12c21085f5ea15703898ae90e0595c3e3eb53/data/by_year_and_tour/AVP_2019.csv",
                "7262ff1319b51402d7e60de681417d63c339dd011992c79164593f27fa5284bc",
            ),
        ),
        (
            "shirts",
            Source(
                "30 ballots on 11 T-shirt designs",
                "Given by Carleton Coffrin to PrefLib (Mattei and Walsh, 2013), "
                "by way of the R package PlackettLuce.",
                "GPL-3 (the package)",
                "shirt.soc",
                f"{_GITHUB}/hturner/PlackettLuce/"
                "411b1ef67e906ecad0b820dd54504712307cc14f/inst/extdata/shirt.soc",
                "b1a8731e90a1c837f6f0c28749cc829b232f02209e3c9c14c3f96881dcf8cd77",
            ),
        ),
        (
            "llmfao",
            Source(
                "Crowd votes on 59 language models' answers to 13 prompts",
                "LLMFAO, by Dmitry Ustalov (2023).",
                "CC BY 4.0",
                "llmfao_crowd-comparisons.csv",
                f"{_LLMFAO}/crowd-comparisons.csv",
                "106564a4bf06f047a4662979384313c22d9b4ca901e780f9e8419f8e5581adb1",
            ),
        ),
        (
            "llmfao_answers",
            Source(
                "The answers behind llmfao; a table, not results",
                "LLMFAO, by Dmitry Ustalov (2023), from llmonitor.com.",
                "CC BY 4.0",
                "llmfao_results.jsonl",
                f"{_LLMFAO}/results.jsonl",
                "a0336dfc740d2e513bf111911681f5eb214f41b1e6426cec76791f576df42df2",
                has_results=False,
            ),
        ),
        (
            "llmfao_prompts",
            Source(
                "The prompts behind llmfao, with their categories; a table, not results",
                "LLMFAO, by Dmitry Ustalov (2023).",
                "CC BY 4.0",
                "llmfao_prompts.jsonl",
                f"{_LLMFAO}/prompts.jsonl",
                "917d233b18976244edf967be9d252ff344c024d9d4ed07780f12190becc3e9fc",
                has_results=False,
            ),
        ),
        (
            "essays",
            Source(
                "10 judges compare 206 students' written answers",
                "Bisson and others (2019), doi 10.17028/rd.lboro.5845683.v1, by way of the repository "
                "georgekinnear/cj-meta-analysis.",
                "Open data; see the doi",
                "essays_bisson2019.csv",
                f"{_GITHUB}/georgekinnear/cj-meta-analysis/f2b6dd5daf3d50b7283d81c1845a0b668edaa112/"
                "data/Bisson2019.csv",
                "e81df60de90076a5f0e4ea5d6bc4568d1b575bdbf386e53c3e1e0ab41739ddd4",
            ),
        ),
        (
            "classifiers",
            Source(
                "Accuracies of 16 classifiers on 132 tasks; pass lower_wins=False",
                "Jacques Wainer, from the R package bbtcomp.",
                "MIT",
                "bbtcomp_ll.csv",
                f"{_GITHUB}/jwainer/bbtcomp/4de56baffe470ac2e605454029a25a9103362d6e/data-raw/ll.csv",
                "643a86360eb4297b4052a4c0f2582fd6e4b96c5a49ed40a1d765153967727ada",
            ),
        ),
        (
            "pisa",
            Source(
                "PISA 2018 means and standard errors of 37 countries; a table, not results",
                "OECD, by way of the R package csranks.",
                "GPL-3.0 (the package)",
                "pisa_2018.csv",
                f"{_GITHUB}/danielwilhelm/R-CS-ranks/bd4f75576a1fb7da482500e2a1446aa1b72339cc/data-raw/pisa.csv",
                "08c4faff7debe14f153e0a7407fb3c7f424ddd6685af9fb7846065dcf175c3e8",
                has_results=False,
            ),
        ),
    ]
)
