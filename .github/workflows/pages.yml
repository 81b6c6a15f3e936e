# Publishes the page that release.yml has built. It is a workflow of its own because the github-pages
# environment rejects a job that runs on a tag, and this one runs on the default branch.
name: pages

on:
  workflow_run:
    workflows: [release]
    types: [completed]

permissions:
  actions: read
  pages: write
  id-token: write

jobs:
  publish:
    # A pull request could bring a workflow of the same name.
    if: github.event.workflow_run.conclusion == 'success' && github.event.workflow_run.event == 'push'
    runs-on: ubuntu-24.04
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: files-page
          path: site
          run-id: ${{ github.event.workflow_run.id }}
          github-token: ${{ github.token }}
      - run: mv site/subsq-sat.html site/index.html
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - id: deployment
        uses: actions/deploy-pages@v5
