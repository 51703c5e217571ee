#pragma once
#include <cstdlib>
#include <cstdio>
#include <ctime>
inline int tune_epoch = 0;
#define TUNE(name, value) ([] { static float v; static int e = -1; if (__builtin_expect(e != tune_epoch, 0)) { v = std::getenv(#name) ? float(std::atof(std::getenv(#name))) : float(value); __asm__ volatile("":::"memory"); e = tune_epoch; } return v; }())
#define MARK(text) (std::getenv("MARK") ? std::fprintf(stderr, "[%.1f %s] ", double(std::clock()) / CLOCKS_PER_SEC, text) : 0)
#include <functional>
namespace gloam { inline std::function<void(std::function<void()>)> sweeper = [](auto f) { f(); }; }
#define SWEEP_BEGIN sweeper([&] {
#define SWEEP_END });
