// How the native peers time themselves, and report.
#pragma once
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <vector>

inline double budget_seconds;
inline bool takes_fastest;

template <class Work>
double nanoseconds_of(Work work) {
    using clock = std::chrono::steady_clock;
    auto time = [&](long runs) {
        auto start = clock::now();
        for (long run = 0; run < runs; run++) {
            work();
            asm volatile("" ::: "memory");
        }
        return std::chrono::duration<double, std::nano>(clock::now() - start).count() / runs;
    };
    double first = time(1);
    if (first > budget_seconds * 1e9) return first;
    if (takes_fastest) {
        long batch = std::max(1L, long(2e4 / time(first < 1e5 ? 20 : 1)));
        for (auto start = clock::now(); std::chrono::duration<double>(clock::now() - start).count() < budget_seconds;)
            first = std::min(first, time(batch));
        return first;
    }
    long runs = std::max(1L, long(budget_seconds * 1e9 / 9 / std::min(first, time(first < 1e5 ? 100 : 1))));
    std::vector<double> samples(9);
    for (double& sample : samples) sample = time(runs);
    std::sort(samples.begin(), samples.end());
    return samples[4];
}

inline void report(double nanoseconds, int64_t checksum) { std::printf("%.1f %lld\n", nanoseconds, static_cast<long long>(checksum)); }
