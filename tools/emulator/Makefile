# Builds the emulator, which needs nothing but a C++ compiler and Linux's headers.
BUILD ?= ../../target/emulator
CXXFLAGS ?= -O2 -Wall -Wextra

$(BUILD)/emulator: main.cc $(wildcard *.h)
	mkdir -p "$(BUILD)"
	$(CXX) -std=c++17 -pthread $(CXXFLAGS) main.cc -o "$@"
