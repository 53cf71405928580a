"""What tells the two sides' columns apart.

Such columns share a stem and differ in a marker: `home_score` and `away_score`, `FTHG` and `FTAG`,
`win1` and `win2`. The stem says what they hold, and is in `headers`.
"""

WINNER_MARKERS = [
    ("winner", "loser"), ("winners", "losers"), ("winning", "losing"), ("dominant", "subordinate"),
    ("w", "l"), ("winnertie", "losertie"),
]  # fmt: skip
# The first is taken to have won, unless another column says who did.
ROLE_MARKERS = [
    ("chosen", "notchosen"), ("chosen", "rejected"), ("chosen", "unchosen"), ("selected", "notselected"),
    ("preferred", "notpreferred"), ("preferred", "rejected"), ("better", "worse"), ("actor", "recipient"),
    ("actor", "receiver"), ("actor", "reactor"), ("aggressor", "recipient"), ("aggressor", "receiver"),
    ("aggressor", "victim"), ("initiator", "recipient"), ("initiator", "receiver"),
]  # fmt: skip
OWN_AND_OPPONENT = ("own", "opponent")
HOME_MARKERS = [
    ("home", "away"), ("home", "visitor"), ("home", "visiting"), ("home", "road"),
    ("homeneutral", "visitorneutral"), ("h", "a"), ("white", "black"),
]  # fmt: skip
SIDE_MARKERS = [
    *HOME_MARKERS, ("left", "right"), ("a", "b"), ("1", "2"), ("x", "y"), ("first", "second"), ("one", "two"),
    ("red", "blue"), ("r", "b"),
]  # fmt: skip
