"""`python -m ranktiers`."""

from ranktiers._cli.main import main

raise SystemExit(main())
