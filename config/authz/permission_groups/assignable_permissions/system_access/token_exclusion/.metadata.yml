description: Bars that keep one token out of a group's tree.
