description: Files that jobs leave behind, such as builds and test reports.
