name: git
title: Git over HTTP
description: Git's smart protocol, as git http-backend serves it. The dumb protocol is not declared, and so is denied.
challenge: basic
boundary_by: path
operations:
  - method: GET
    path: /{repository*}.git/info/refs
    query: { service: git-upload-pack }
    summary: Start a clone or fetch
    permissions: [download_code]
    boundary_type: project
    boundary_param: repository
  - method: POST
    path: /{repository*}.git/git-upload-pack
    summary: Clone or fetch
    permissions: [download_code]
    boundary_type: project
    boundary_param: repository
  - method: GET
    path: /{repository*}.git/info/refs
    query: { service: git-receive-pack }
    summary: Start a push
    permissions: [push_code]
    boundary_type: project
    boundary_param: repository
  - method: POST
    path: /{repository*}.git/git-receive-pack
    summary: Push
    permissions: [push_code]
    boundary_type: project
    boundary_param: repository
