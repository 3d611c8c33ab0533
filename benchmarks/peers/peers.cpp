// The native peers.  Usage: peers METHOD INPUT SECONDS [fastest]
// INPUT holds int64s: vertex count, arc count, then tail, head and length of each arc.
// For the cheapest solution, every vertex but the origin then has its target and its prices for early and late.
// For controllability, the arcs are followed by the start, minimum, maximum and end of each uncertain duration.
// Prints the nanoseconds of one run, and a checksum of its answer. That is the median of nine batches or, with "fastest",
// the best of many short ones.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <limits>
#include <memory>
#include <queue>
#include <string>
#include <vector>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/bellman_ford_shortest_paths.hpp>
#include <boost/graph/edge_list.hpp>
#include <boost/graph/floyd_warshall_shortest.hpp>
#include <boost/graph/johnson_all_pairs_shortest.hpp>
#include <lemon/bellman_ford.h>
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include "timing.h"

namespace {

struct Arc { int64_t tail, head, length; };
struct Target { int64_t time, early_price, late_price; };
struct Link { int64_t start, min, max, end; };
struct Input { int size; std::vector<Arc> arcs; std::vector<Target> targets; std::vector<Link> links; };

constexpr int64_t infeasible = -1;

// The sum of the finite entries, plus one for each that is infinite.
template <class T>
int64_t checksum(const T* entries, size_t count, T infinite_from) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) sum += entries[i] >= infinite_from ? 1 : entries[i];
    return int64_t(sum);
}

// The plain loop, which the compiler vectorises. Infinity is a large number, which these inputs never reach.
template <class T>
constexpr T far = std::numeric_limits<T>::max() / 2;

template <class T>
inline void relax_row(T* __restrict row, const T* __restrict pivot, T to_pivot, size_t n) {
    for (size_t j = 0; j < n; j++) row[j] = std::min<T>(row[j], to_pivot + pivot[j]);
}

template <class T>
void plain_close(T* d, size_t n) {
    for (size_t k = 0; k < n; k++)
        for (size_t i = 0; i < n; i++)
            if (i != k && d[i * n + k] < far<T> / 2) relax_row(d + i * n, d + k * n, d[i * n + k], n);
}

template <class T>
void fill(T* d, const Input& input, T infinity) {
    size_t n = input.size;
    std::fill(d, d + n * n, infinity);
    for (size_t i = 0; i < n; i++) d[i * n + i] = 0;
    for (const Arc& arc : input.arcs) d[arc.tail * n + arc.head] = std::min<T>(d[arc.tail * n + arc.head], T(arc.length));
}

template <class T>
void plain(const Input& input, bool from_matrix) {
    size_t count = size_t(input.size) * input.size;
    std::vector<T> start(count);
    fill(start.data(), input, far<T>);
    std::unique_ptr<T, decltype(&std::free)> d(static_cast<T*>(std::aligned_alloc(64, (count * sizeof(T) + 63) / 64 * 64)), std::free);
    double time = nanoseconds_of([&] {
        if (from_matrix) std::memcpy(d.get(), start.data(), count * sizeof(T)); else fill(d.get(), input, far<T>);
        plain_close(d.get(), input.size);
    });
    report(time, checksum(d.get(), count, T(far<T> / 2)));
}

// The same closure, answered by the bounds to and from the origin alone, as the tool prints them.
void plain_windows(const Input& input) {
    size_t n = input.size;
    std::vector<int> d(n * n), ends;
    double time = nanoseconds_of([&] { fill(d.data(), input, far<int>), plain_close(d.data(), n); });
    for (size_t v = 1; v < n; v++) ends.insert(ends.end(), {d[v], d[v * n]});
    report(time, checksum(ends.data(), ends.size(), far<int> / 2));
}

// Copies a closed matrix into existing storage and puts the middle variable one tick later; or compares the two.
void plain_sets(const Input& input, bool compares) {
    size_t n = input.size, late = n / 2;
    std::vector<int> d(n * n), tighter(n * n);
    fill(d.data(), input, far<int>);
    plain_close(d.data(), n);
    for (int& entry : d) entry = entry >= far<int> / 2 ? far<int> : entry;
    auto tighten = [&] {
        std::memcpy(tighter.data(), d.data(), n * n * sizeof(int));
        int length = d[late * n] - 1;
        for (size_t i = 1; i < n; i++)
            if (int to_origin = d[i * n + late] + length; to_origin < d[i * n]) relax_row(&tighter[i * n], &d[0], to_origin, n);
    };
    int exceeds = 0;
    auto compare = [&] {
        int any = 0;
        for (size_t at = 0; at < n * n; at++) any |= tighter[at] > d[at];
        asm volatile("" : "+r"(any));
        exceeds = any;
    };
    tighten();
    double time = compares ? nanoseconds_of(compare) : nanoseconds_of(tighten);
    report(time, compares ? !exceeds : checksum(tighter.data(), n * n, far<int> / 2));
}

// The earliest solution by Bellman-Ford with a queue, on compressed lists that it builds. Every variable has a floor.
void plain_solution(const Input& input) {
    struct Push { int vertex, lag; };
    struct Short { int tail, head, length; };
    std::vector<Short> arcs;
    for (const Arc& arc : input.arcs) arcs.push_back({int(arc.tail), int(arc.head), int(arc.length)});
    int n = input.size;
    std::vector<int64_t> result;
    double time = nanoseconds_of([&] {
        std::vector<int> starts(n + 2), queue(n + 1);
        std::vector<Push> pushes(arcs.size());
        std::vector<int64_t> values(n, -far<int64_t>);
        std::vector<char> waits(n);
        for (const Short& arc : arcs) starts[arc.head + 2]++;
        for (int v = 2; v < n + 2; v++) starts[v] += starts[v - 1];
        for (const Short& arc : arcs) pushes[starts[arc.head + 1]++] = {arc.tail, -arc.length};
        values[0] = 0;
        auto after = [n](int slot) { return slot == n ? 0 : slot + 1; };
        for (int front = 0, back = 1; front != back; front = after(front)) {
            int source = queue[front];
            waits[source] = false;
            for (int at = starts[source]; at < starts[source + 1]; at++) {
                Push push = pushes[at];
                if (values[source] + push.lag <= values[push.vertex]) continue;
                values[push.vertex] = values[source] + push.lag;
                if (!waits[push.vertex]) waits[push.vertex] = true, queue[back] = push.vertex, back = after(back);
            }
        }
        result.swap(values);
    });
    report(time, checksum(result.data(), result.size(), far<int64_t>));
}

using BoostGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, boost::property<boost::edge_weight_t, int>>;

struct Rows {
    int* entries;
    size_t size;
    int* operator[](size_t row) const { return entries + row * size; }
};

void boost_all_pairs(const Input& input, const std::string& method) {
    constexpr int infinity = std::numeric_limits<int>::max();
    std::vector<int> start(size_t(input.size) * input.size), d(start.size());
    fill(start.data(), input, infinity);
    Rows rows{d.data(), size_t(input.size)};
    double time = nanoseconds_of([&] {
        BoostGraph graph(input.size);
        if (method == "boost-floyd-matrix") {
            std::copy(start.begin(), start.end(), d.begin());
            boost::floyd_warshall_initialized_all_pairs_shortest_paths(graph, rows, boost::distance_inf(infinity));
            return;
        }
        for (const Arc& arc : input.arcs) boost::add_edge(arc.tail, arc.head, int(arc.length), graph);
        if (method == "boost-johnson") boost::johnson_all_pairs_shortest_paths(graph, rows);
        else boost::floyd_warshall_all_pairs_shortest_paths(graph, rows);
    });
    report(time, checksum(d.data(), d.size(), infinity));
}

// The earliest solution is minus the distances to the origin, so the single-source peers run on the reversed arcs.
void boost_bellman_ford(const Input& input) {
    std::vector<std::pair<int, int>> ends;
    std::vector<int> lengths, distances;
    for (const Arc& arc : input.arcs) ends.emplace_back(arc.head, arc.tail), lengths.push_back(int(arc.length));
    using Edges = boost::edge_list<std::pair<int, int>*, std::pair<int, int>, std::ptrdiff_t, std::random_access_iterator_tag>;
    bool feasible = false;
    double time = nanoseconds_of([&] {
        Edges graph(ends.data(), ends.data() + ends.size());
        distances.assign(input.size, std::numeric_limits<int>::max());
        distances[0] = 0;
        auto weights = boost::make_iterator_property_map(lengths.data(), boost::get(boost::edge_index, graph));
        feasible = boost::bellman_ford_shortest_paths(graph, input.size, boost::weight_map(weights).distance_map(distances.data()));
    });
    report(time, feasible ? -checksum(distances.data(), distances.size(), std::numeric_limits<int>::max()) : infeasible);
}

// Asked for a conflict, it looks for a cycle after every round, which is far sooner than its own checkedStart.
void lemon_bellman_ford(const Input& input, bool seeks_conflict) {
    using Graph = lemon::SmartDigraph;
    int64_t answer = 0;
    double time = nanoseconds_of([&] {
        Graph graph;
        graph.reserveNode(input.size);
        graph.reserveArc(int(input.arcs.size()));
        for (int vertex = 0; vertex < input.size; vertex++) graph.addNode();
        for (const Arc& arc : input.arcs) graph.addArc(Graph::nodeFromId(int(arc.head)), Graph::nodeFromId(int(arc.tail)));
        Graph::ArcMap<int> lengths(graph);
        for (size_t arc = 0; arc < input.arcs.size(); arc++) lengths[Graph::arcFromId(int(arc))] = int(input.arcs[arc].length);
        lemon::BellmanFord<Graph> search(graph, lengths);
        search.init();
        search.addSource(Graph::nodeFromId(0));
        answer = 0;
        while (answer == 0 && !search.processNextWeakRound())
            if (seeks_conflict && !search.negativeCycle().empty()) answer = infeasible;
        for (int vertex = answer == 0 ? 0 : input.size; vertex < input.size; vertex++) answer -= search.dist(Graph::nodeFromId(vertex));
    });
    report(time, answer);
}

// The cheapest solution's dual: a target is two arcs that carry at most its prices. No hard arc needs more than all prices.
template <class Method>
void lemon_flow(const Input& input) {
    using Graph = lemon::SmartDigraph;
    int64_t answer = 0;
    double time = nanoseconds_of([&] {
        Graph graph;
        graph.reserveNode(input.size);
        graph.reserveArc(int(input.arcs.size() + 2 * input.targets.size()));
        for (int vertex = 0; vertex < input.size; vertex++) graph.addNode();
        auto add = [&](int64_t tail, int64_t head) { graph.addArc(Graph::nodeFromId(int(tail)), Graph::nodeFromId(int(head))); };
        for (const Arc& arc : input.arcs) add(arc.tail, arc.head);
        for (int vertex = 1; vertex < input.size; vertex++) add(vertex, 0), add(0, vertex);
        Graph::ArcMap<int> costs(graph), capacities(graph);
        int next = 0, all_prices = 0;
        auto set = [&](int64_t cost, int64_t capacity) {
            Graph::Arc arc = Graph::arcFromId(next++);
            costs[arc] = int(cost);
            capacities[arc] = int(capacity);
        };
        for (const Target& target : input.targets) all_prices += int(std::max(target.early_price, target.late_price));
        bool takes_unlimited = std::is_same_v<Method, lemon::NetworkSimplex<Graph>>;
        for (const Arc& arc : input.arcs) set(arc.length, takes_unlimited ? std::numeric_limits<int>::max() : all_prices);
        for (const Target& target : input.targets) set(-target.time, target.early_price), set(target.time, target.late_price);
        Method flow(graph);
        flow.costMap(costs).upperMap(capacities);
        answer = flow.run() == Method::OPTIMAL ? -flow.template totalCost<int64_t>() : infeasible;
    });
    report(time, answer);
}

// Dynamic controllability as Morris (2014) gives it: a backward search from each vertex that a negative arc enters,
// which first completes the search of any such vertex that it meets. It gives the verdict, and no conflict.
class Morris {
public:
    explicit Morris(const Input& input) : into(input.size + input.links.size()), states(into.size(), State::done) {
        for (const Arc& arc : input.arcs) add(arc.tail, arc.head, arc.length);
        int opening = input.size;
        for (const Link& link : input.links) {
            add(link.start, opening, link.min), add(opening, link.start, -link.min);
            add(link.end, opening, link.min - link.max), add(link.end, opening, 0);
            into[link.end].push_back({opening++, true, 0});
        }
    }

    bool is_controllable() {
        for (size_t vertex = 0; vertex < into.size(); vertex++)
            if (!search(int(vertex))) return false;
        return true;
    }

private:
    struct Edge { int tail; bool is_best_case; int64_t length; };
    enum class State { waiting, open, done };
    std::vector<std::vector<Edge>> into;
    std::vector<State> states;

    void add(int64_t tail, int64_t head, int64_t length) {
        into[head].push_back({int(tail), false, length});
        if (length < 0) states[head] = State::waiting;
    }

    bool search(int source) {
        if (states[source] != State::waiting) return states[source] == State::done;
        states[source] = State::open;
        using Entry = std::pair<int64_t, int>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<Entry>> queue;
        std::vector<int64_t> distances(into.size(), far<int64_t>);
        auto offer = [&](int vertex, int64_t distance) {
            if (distance < distances[vertex]) queue.emplace(distances[vertex] = distance, vertex);
        };
        distances[source] = 0;
        for (const Edge& edge : into[source])
            if (edge.length < 0) offer(edge.tail, edge.length);
        while (!queue.empty()) {
            auto [distance, vertex] = queue.top();
            queue.pop();
            if (distance > distances[vertex]) continue;
            if (distance >= 0) {
                add(vertex, source, distance);
                continue;
            }
            if (!search(vertex)) return false;
            for (const Edge& edge : into[vertex])
                if (edge.length >= 0 && !(edge.is_best_case && edge.tail == source)) offer(edge.tail, distance + edge.length);
        }
        states[source] = State::done;
        return true;
    }
};

void morris(const Input& input) {
    bool is_controllable = false;
    double time = nanoseconds_of([&] { is_controllable = Morris(input).is_controllable(); });
    report(time, is_controllable);
}

template <class T>
std::vector<T> read_rest(std::ifstream& file) {
    std::vector<T> items;
    while (file.peek() != EOF) file.read(reinterpret_cast<char*>(&items.emplace_back()), sizeof(T));
    return items;
}

Input read_input(const char* path, bool has_links) {
    std::ifstream file(path, std::ios::binary);
    file.exceptions(std::ios::failbit);
    int64_t counts[2];
    file.read(reinterpret_cast<char*>(counts), sizeof counts);
    Input input{int(counts[0]), std::vector<Arc>(counts[1]), {}, {}};
    file.read(reinterpret_cast<char*>(input.arcs.data()), counts[1] * sizeof(Arc));
    if (has_links) input.links = read_rest<Link>(file);
    else input.targets = read_rest<Target>(file);
    return input;
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 4 && count != 5) return std::fputs("usage: peers METHOD INPUT SECONDS [fastest]\n", stderr), 2;
    std::string method = arguments[1];
    Input input = read_input(arguments[2], method == "morris");
    budget_seconds = std::atof(arguments[3]);
    takes_fastest = count == 5;
    if (method == "plain-solution") plain_solution(input);
    else if (method == "plain-windows") plain_windows(input);
    else if (method == "plain-tighten" || method == "plain-includes") plain_sets(input, method == "plain-includes");
    else if (method == "plain32-arcs" || method == "plain32-matrix") plain<int32_t>(input, method == "plain32-matrix");
    else if (method == "plain64-matrix") plain<int64_t>(input, true);
    else if (method == "boost-floyd" || method == "boost-floyd-matrix" || method == "boost-johnson") boost_all_pairs(input, method);
    else if (method == "boost-bellman-ford") boost_bellman_ford(input);
    else if (method == "lemon-solution" || method == "lemon-conflict") lemon_bellman_ford(input, method == "lemon-conflict");
    else if (method == "lemon-simplex") lemon_flow<lemon::NetworkSimplex<lemon::SmartDigraph>>(input);
    else if (method == "lemon-cost-scaling") lemon_flow<lemon::CostScaling<lemon::SmartDigraph, int64_t, int>>(input);
    else if (method == "morris") morris(input);
    else return std::fputs("unknown method\n", stderr), 2;
}
