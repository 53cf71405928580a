"""What tells the two sides' columns apart.

Such columns share a stem and differ in a marker: `home_score` and `away_score`, `FTHG` and `FTAG`,
`win1` and `win2`. The stem says what they hold, and is in `headers`.
"""

# The first side won.
WINNER_AND_LOSER = [("winner", "loser"), ("winners", "losers"), ("winning", "losing")]
OUTRIGHT_MARKERS = [*WINNER_AND_LOSER, ("dominant", "subordinate"), ("w", "l")]
WINNER_OR_TIE = ("winnertie", "losertie")  # or they tied, which the scores show
WINNER_MARKERS = [*OUTRIGHT_MARKERS, WINNER_OR_TIE]

# The first side is taken to have won, unless another column says who did.
ROLE_MARKERS = [
    ("chosen", "notchosen"), ("chosen", "rejected"), ("chosen", "unchosen"), ("selected", "notselected"),
    ("preferred", "notpreferred"), ("preferred", "rejected"), ("better", "worse"), ("actor", "recipient"),
    ("actor", "receiver"), ("actor", "reactor"), ("aggressor", "recipient"), ("aggressor", "receiver"),
    ("aggressor", "victim"), ("initiator", "recipient"), ("initiator", "receiver"),
]  # fmt: skip
PERHAPS_SUBMITTING = {"actor", "initiator"}  # roles in which the first side may be the loser

# The first side is at home, or moves first.
HOME_AND_AWAY = [
    ("home", "away"), ("home", "visitor"), ("home", "visiting"), ("home", "road"), ("mandante", "visitante"),
    ("local", "visitante"), ("heim", "gast"), ("heim", "auswärts"), ("domicile", "extérieur"),
    ("thuis", "uit"),
]  # fmt: skip
WHITE_AND_BLACK = ("white", "black")
HOME_MARKERS = [*HOME_AND_AWAY, ("homeneutral", "visitorneutral"), ("h", "a"), WHITE_AND_BLACK]

# Either side may have won.
LETTERED, NUMBERED = ("a", "b"), ("1", "2")
SIDE_MARKERS = [
    *HOME_MARKERS, ("left", "right"), LETTERED, NUMBERED, ("x", "y"), ("first", "second"), ("one", "two"),
    ("red", "blue"), ("r", "b"),
]  # fmt: skip
CORNERS = {"r": "red", "b": "blue"}  # the header may have the letters, and the results the words
OWN_AND_OPPONENT = ("own", "opponent")  # stands for the two columns of a game log, whatever their names

# Three or more sides, as in player1, player2, player3.
SEAT_MARKERS = [[str(seat) for seat in range(1, 100)], list("abcdefgh")]

# First markers that need a stem: W and L alone are a table of standings, and 1 and 2 a matrix.
NEVER_ALONE = {"w", "h", "1", "r"}
# First markers that no item is likely to be called, so that a row with such a pair is a header.
ONLY_IN_HEADERS = {
    "winner",
    "winners",
    "winning",
    "winnertie",
    "home",
    "chosen",
    "actor",
    "dominant",
    "better",
    "selected",
    "preferred",
    "aggressor",
    "initiator",
}
