"""The programs of BenchmarkAlgorithms in Python. Prints one's result and its seconds."""

import heapq
import sys
import time

Graph = list[list[int]]


def graph(n: int) -> Graph:
    adj: Graph = [[] for _ in range(n)]
    x = 1
    for u in range(n):
        for _ in range(4):
            x = x * 48271 % 2147483647
            adj[u].append(x % n)
            adj[x % n].append(u)
    return adj


class DSU:
    def __init__(self, n: int) -> None:
        self.parent, self.size = list(range(n)), [1] * n

    def find(self, x: int) -> int:
        while self.parent[x] != x:
            self.parent[x] = self.parent[self.parent[x]]
            x = self.parent[x]
        return x

    def union(self, a: int, b: int) -> bool:
        a, b = self.find(a), self.find(b)
        if a == b:
            return False
        if self.size[a] < self.size[b]:
            a, b = b, a
        self.parent[b] = a
        self.size[a] += self.size[b]
        return True


def union_find(adj: Graph) -> int:
    d = DSU(len(adj))
    for u, vs in enumerate(adj):
        for v in vs:
            d.union(u, v)
    return d.find(len(adj) - 1)


def dijkstra(adj: Graph) -> int:
    g = [[(v, 1 + (u + v) % 9) for v in vs] for u, vs in enumerate(adj)]
    dist = [sys.maxsize] * len(g)
    dist[0] = 0
    queue = [(0, 0)]
    while queue:
        d, u = heapq.heappop(queue)
        if d > dist[u]:
            continue
        for v, w in g[u]:
            if d + w < dist[v]:
                dist[v] = d + w
                heapq.heappush(queue, (d + w, v))
    return dist[-1]


def degree_discount(adj: Graph) -> int:
    score = [float(len(vs)) for vs in adj]
    t, taken = [0] * len(adj), [False] * len(adj)
    best = -1
    for _ in range(200):
        best = -1
        for v in range(len(adj)):
            if not taken[v] and (best < 0 or score[v] > score[best]):
                best = v
        taken[best] = True
        for v in adj[best]:
            t[v] += 1
            d = len(adj[v])
            score[v] = d - 2 * t[v] - (d - t[v]) * t[v] * 0.01
    return best


def pagerank(out: Graph) -> int:
    n, damping, step = len(out), 0.85, 0
    rank = [1 / n] * n
    while True:
        step += 1
        dangling = sum(rank[u] for u in range(n) if not out[u])
        following = [(1 - damping) / n + damping * dangling / n] * n
        for u, vs in enumerate(out):
            for v in vs:
                following[v] += damping * rank[u] / len(vs)
        delta = sum(abs(a - b) for a, b in zip(rank, following, strict=True))
        rank = following
        if delta < 1e-8:
            return step


def betweenness(adj: Graph) -> int:
    n = len(adj)
    score = [0.0] * n
    for s in range(n):
        pred: Graph = [[] for _ in range(n)]
        sigma, delta, dist = [0.0] * n, [0.0] * n, [0] * n
        sigma[s], dist[s] = 1, 1
        order = [s]
        for u in order:
            for v in adj[u]:
                if dist[v] == 0:
                    dist[v] = dist[u] + 1
                    order.append(v)
                if dist[v] == dist[u] + 1:
                    sigma[v] += sigma[u]
                    pred[v].append(u)
        for w in order[:0:-1]:
            for u in pred[w]:
                delta[u] += sigma[u] / sigma[w] * (1 + delta[w])
            score[w] += delta[w] / 2
    return int(score[0])


if __name__ == "__main__":
    start = time.perf_counter()
    result = globals()[sys.argv[1]](graph(int(sys.argv[2])))
    print(result, time.perf_counter() - start)
