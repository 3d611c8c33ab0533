// Zones in plain 32-bit C++, as the papers give them. It checks no overflow.  Usage: zones METHOD INPUT SECONDS
// INPUT holds int32s: the matrices' size and the batch's, the lower and upper limits, and then the matrices. These are
// a batch of zones, a batch that they include, a batch that overlaps them, and the zones of a visited set.
// For "fischer", INPUT is the number of processes. Prints the nanoseconds for one batch, and a checksum.
#include <algorithm>
#include <cstring>
#include <deque>
#include <fstream>
#include <string>
#include <unordered_map>
#include <vector>

#include "timing.h"

namespace {

using Zone = std::vector<int>;
constexpr int infinity = INT32_MAX, zero = 1;

inline int add(int a, int b) { return a == infinity || b == infinity ? infinity : a + b - ((a | b) & 1); }

inline void relax(int* __restrict row, const int* __restrict pivot, int through, size_t n) {
    for (size_t j = 0; j < n; j++) row[j] = std::min(row[j], add(through, pivot[j]));
}

bool close(int* d, size_t n) {
    for (size_t k = 0; k < n; k++)
        for (size_t i = 0; i < n; i++) {
            if (i != k && d[i * n + k] != infinity) relax(d + i * n, d + k * n, d[i * n + k], n);
            if (d[i * n + i] < zero) return false;
        }
    return true;
}

bool constrain(int* d, size_t n, size_t x, size_t y, int bound) {
    if (bound >= d[x * n + y]) return true;
    if (add(bound, d[y * n + x]) < zero) return false;
    for (size_t i = 0; i < n; i++)
        if (int through = add(d[i * n + x], bound); through < d[i * n + y]) relax(d + i * n, d + y * n, through, n);
    return true;
}

void delay(int* d, size_t n) {
    for (size_t i = 1; i < n; i++) d[i * n] = infinity;
}

void past(int* d, size_t n) {
    std::fill(d, d + n, zero);
    for (size_t i = 1; i < n; i++)
        for (size_t j = 1; j < n; j++) d[j] = std::min(d[j], d[i * n + j]);
}

void reset(int* d, size_t n, size_t x, int value) {
    for (size_t j = 0; j < n; j++) d[x * n + j] = add(2 * value + 1, d[j]), d[j * n + x] = add(d[j * n], 1 - 2 * value);
    d[x * n + x] = zero;
}

void free_clock(int* d, size_t n, size_t x) {
    for (size_t j = 0; j < n; j++) d[x * n + j] = infinity, d[j * n + x] = d[j * n];
    d[x * n + x] = zero;
}

void hull(int* __restrict d, const int* __restrict other, size_t count) {
    for (size_t at = 0; at < count; at++) d[at] = std::max(d[at], other[at]);
}

bool intersect(int* __restrict d, const int* __restrict other, size_t n) {
    for (size_t at = 0; at < n * n; at++) d[at] = std::min(d[at], other[at]);
    return close(d, n);
}

// For inputs that are included, so that no early exit could help, and the compiler can vectorise.
bool includes_all_through(const int* d, const int* other, size_t count) {
    int exceeds = 0;
    for (size_t at = 0; at < count; at++) exceeds |= other[at] > d[at];
    return !exceeds;
}

bool includes(const int* d, const int* other, size_t count) {
    for (size_t at = 0; at < count; at++)
        if (other[at] > d[at]) return false;
    return true;
}

bool includes_under(const int* d, const int* other, size_t n, const int* lower, const int* upper) {
    for (size_t y = 0; y < n; y++) {
        int escapes = 0;
        for (size_t x = 0; x < n && lower[y] >= 0; x++)
            escapes |= (other[x] > -2 * upper[x]) & (d[y * n + x] < other[y * n + x]) & ((d[y * n + x] & ~1) - 2 * lower[y] < other[x]);
        if (escapes) return false;
    }
    return true;
}

void extrapolate(int* __restrict d, size_t n, const int* __restrict lower, const int* __restrict upper) {
    int changes = 0;
    for (size_t i = 1; i < n; i++) {
        int* __restrict row = d + i * n;
        int ceiling = d[i] < -2 * lower[i] ? -infinity : 2 * lower[i] + 1;
        row[i] = infinity;
        for (size_t j = 0; j < n; j++) {
            int looser = (row[j] > ceiling) | (d[j] < -2 * upper[j]) ? infinity : row[j];
            changes |= looser ^ row[j], row[j] = looser;
        }
        row[i] = zero;
    }
    for (size_t j = 1; j < n; j++)
        if (int floor = std::min(-2 * upper[j], zero); d[j] < floor) d[j] = floor, changes = 1;
    if (changes) close(d, n);
}

// The search of examples/Planner/Fischer.cs. Gives the number of zones expanded.
int64_t fischer(int processes) {
    enum { idle, writing, waiting, critical };
    constexpr int write = 10, wait = 10;
    const size_t n = processes + 1;
    struct Step { int64_t state; size_t before; };
    std::unordered_map<int64_t, std::vector<int>> visited;
    std::vector<Step> steps;
    std::deque<Zone> queue;
    std::vector<int> lower(n), upper(n);
    auto place = [](int64_t state, int process) { return int(state >> (6 + 2 * process) & 3); };
    auto visit = [&](int64_t state, size_t before, Zone& zone) {
        delay(zone.data(), n);
        for (int p = 1; p <= processes; p++) {
            lower[p] = place(state, p) == waiting ? wait : -1, upper[p] = place(state, p) == writing ? write : -1;
            if (place(state, p) == writing) constrain(zone.data(), n, p, 0, 2 * write + 1);
        }
        extrapolate(zone.data(), n, lower.data(), upper.data());
        std::vector<int>& seen = visited[state];
        for (size_t at = 0; at < seen.size(); at += n * n)
            if (includes(&seen[at], zone.data(), n * n)) return;
        for (size_t end = seen.size(); end > 0; end -= n * n)
            if (includes(zone.data(), &seen[end - n * n], n * n))
                std::memmove(&seen[end - n * n], &seen[seen.size() - n * n], n * n * sizeof(int)), seen.resize(seen.size() - n * n);
        seen.insert(seen.end(), zone.begin(), zone.end());
        steps.push_back({state, before}), queue.push_back(zone);
    };
    Zone next(n * n, zero);
    visit(0, 0, next);
    for (size_t at = 0; at < steps.size(); at++, queue.pop_front())
        for (int p = 1, inside = 0; p <= processes; p++) {
            int64_t state = steps[at].state;
            int from = place(state, p), holder = state & 0xFF, to = (from + 1) % 4;
            if ((inside += from == critical) > 1) return -1;
            if (from == waiting && holder == 0) to = writing;
            else if ((from == idle && holder != 0) || (from == waiting && holder != p)) continue;
            next = queue.front();
            if (to == critical && !constrain(next.data(), n, 0, p, -2 * wait)) continue;
            reset(next.data(), n, p, 0);
            state = (state & ~(3L << (6 + 2 * p)) & ~0xFFL) | int64_t(to) << (6 + 2 * p);
            visit(state | (to >= waiting ? p : 0), at, next);
        }
    return steps.size();
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 4) return std::fputs("usage: zones METHOD INPUT SECONDS\n", stderr), 2;
    std::string method = arguments[1];
    budget_seconds = std::atof(arguments[3]);
    takes_fastest = true;
    int64_t answer = 0;
    if (method == "fischer") {
        double time = nanoseconds_of([&] { answer = fischer(std::atoi(arguments[2])); });
        return report(time, answer), 0;
    }

    std::ifstream file(arguments[2], std::ios::binary);
    auto read = [&](size_t numbers) {
        std::vector<int> items(numbers);
        file.read(reinterpret_cast<char*>(items.data()), numbers * sizeof(int));
        return items;
    };
    std::vector<int> sizes = read(2);
    const size_t n = sizes[0], batch = sizes[1], area = n * n, clock = n / 2;
    std::vector<int> lower = read(n), upper = read(n), visited;
    std::vector<Zone> zones(batch), inner(batch), overlapping(batch);
    for (auto* list : {&zones, &inner, &overlapping})
        for (Zone& zone : *list) zone = read(area);
    for (Zone zone = read(area); file; zone = read(area)) visited.insert(visited.end(), zone.begin(), zone.end());
    std::vector<Zone> work = zones;
    auto copy = [&](size_t z) { return static_cast<int*>(std::memcpy(work[z].data(), zones[z].data(), area * sizeof(int))); };
    auto time = [&](auto operation) {
        double nanoseconds = nanoseconds_of([&] {
            answer = 0;
            for (size_t z = 0; z < batch; z++) answer += operation(z, work[z].data());
            asm volatile("" : "+r"(answer));
        });
        for (const Zone& zone : work)
            for (size_t at = 0; at < area; at++) answer += zone[at] == infinity ? 1 : int64_t(at + 2) * zone[at];
        report(nanoseconds, answer);
    };
    if (method == "copy") time([&](size_t z, int*) { return copy(z), 0; });
    else if (method == "delay") time([&](size_t, int* d) { return delay(d, n), 0; });
    else if (method == "past") time([&](size_t, int* d) { return past(d, n), 0; });
    else if (method == "reset") time([&](size_t, int* d) { return reset(d, n, clock, 0), 0; });
    else if (method == "free") time([&](size_t, int* d) { return free_clock(d, n, clock), 0; });
    else if (method == "constrain") time([&](size_t z, int*) { return constrain(copy(z), n, clock, 0, inner[z][clock * n]); });
    else if (method == "extrapolate") time([&](size_t z, int*) { return extrapolate(copy(z), n, lower.data(), upper.data()), 0; });
    else if (method == "includes") time([&](size_t z, int* d) { return includes_all_through(d, inner[z].data(), area); });
    else if (method == "alu") time([&](size_t z, int* d) { return includes_under(d, inner[z].data(), n, lower.data(), upper.data()); });
    else if (method == "hull") time([&](size_t z, int* d) { return hull(d, overlapping[z].data(), area), 0; });
    else if (method == "intersect") time([&](size_t z, int*) { return intersect(copy(z), overlapping[z].data(), n); });
    else if (method == "covers") time([&](size_t, int* d) {
        for (size_t at = 0; at < visited.size(); at += area)
            if (includes(&visited[at], d, area)) return true;
        return false;
    });
    else return std::fputs("unknown method\n", stderr), 2;
}
