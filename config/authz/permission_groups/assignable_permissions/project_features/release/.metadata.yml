description: Tagged versions, with their notes and download links.
