.PHONY: all scripts images
all: scripts images

scripts:
	node compile.js

images:
	python3 resize.py
