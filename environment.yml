# For conda and Binder. A test keeps this list in step with pyproject.toml.
name: fishlib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - defusedxml>=0.7
  - ipywidgets>=8.1
  - jupyterlab>=4.4
  - jupyterlab-deck>=0.2
  - latex2mathml>=3.77
  - matplotlib>=3.10
  - mistune>=3.1
  - nbformat>=5.10
  - nh3>=0.2
  - numpy>=2.2
  - openpyxl>=3.1
  - pandas>=3.0
  - psutil>=6.0
  - scipy>=1.15
  - tomli-w>=1.0
  - tqdm>=4.66
  - pip
  - pip:
      - -e .
