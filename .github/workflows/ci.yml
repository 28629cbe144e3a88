name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
        with:
          components: clippy, rustfmt
      - uses: Swatinem/rust-cache@v2
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - run: cargo fmt --all --check
      - run: cargo clippy --locked --workspace --all-targets -- -D warnings
      - run: cargo test --locked
      - run: pip install . -r python/requirements.txt
      - run: pytest

  licences:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: EmbarkStudios/cargo-deny-action@v2

  binaries:
    if: github.ref_type == 'tag'
    needs: test
    strategy:
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
      - run: cargo build --locked --release
      - name: Pack the command
        shell: bash
        run: |
          mkdir -p dist auto
          cp LICENSE-* README.md auto/
          if [ "$RUNNER_OS" = Windows ]; then
            cp target/release/auto.exe auto/ && 7z a "dist/auto-$RUNNER_OS-$RUNNER_ARCH.zip" auto
          else
            cp target/release/auto auto/ && tar czf "dist/auto-$RUNNER_OS-$RUNNER_ARCH.tar.gz" auto
          fi
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --out dist --target-dir target/wheel
          manylinux: auto
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist

  editor-and-playground:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
        with:
          targets: wasm32-unknown-unknown
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: mkdir dist
      - run: npm ci && npx --yes @vscode/vsce package --skip-license --allow-missing-repository --out ../../dist/auto.vsix
        working-directory: editors/vscode
      - run: npm ci && npm run build && (cd dist && zip -r ../../dist/playground.zip .)
        working-directory: web
      - uses: actions/upload-artifact@v4
        with:
          name: editor-and-playground
          path: dist

  release:
    needs: [binaries, editor-and-playground]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
