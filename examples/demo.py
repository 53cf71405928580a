"""The main job on bundled data: four Premier League seasons, from results to a page to share."""

import ranktiers as rt

data = rt.datasets.load("premier_league")
print(data, end="\n\n")
print(rt.fit(data), end="\n\n")

post = rt.sample(data, seed=1)
print(post, end="\n\n")
print(post.scores().head(8).round(2), end="\n\n")
print(post.pair("Arsenal", "Liverpool").round(3), end="\n\n")

rt.explore(post).save_html("demo.html")
print("Open demo.html in a browser to explore the tiers.")
