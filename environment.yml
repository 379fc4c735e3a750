# For conda and Binder. A test keeps this list in step with pyproject.toml.
name: fishlib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipywidgets>=8.1
  - jupyterlab>=4.4
  - matplotlib>=3.10
  - numpy>=2.2
  - pandas>=3.0
  - scipy>=1.15
  - tqdm>=4.66
  - pip
  - pip:
      - -e .
