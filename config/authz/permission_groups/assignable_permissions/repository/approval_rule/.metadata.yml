description: Rules about who must approve a merge request.
