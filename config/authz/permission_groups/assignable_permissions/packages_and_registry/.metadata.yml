name: Packages and Registry
