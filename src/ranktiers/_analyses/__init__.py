"""The public functions that take results and judge them."""
