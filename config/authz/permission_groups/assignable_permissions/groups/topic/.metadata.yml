description: Instance-wide keywords that sort projects by subject.
