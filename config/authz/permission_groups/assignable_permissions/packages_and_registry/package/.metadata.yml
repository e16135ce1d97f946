description: Published packages, such as npm, Maven or PyPI ones.
