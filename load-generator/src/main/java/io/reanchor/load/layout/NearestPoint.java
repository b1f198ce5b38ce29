package io.reanchor.load.layout;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the nearest of a fixed list of points, with a k-d tree. Of equally near ones it gives the first. */
public final class NearestPoint {
    private static final int LEAF = 6;

    private final Point[] points;
    /** The tree: each range's middle entry splits it along its axis. */
    private final int[] order;

    private final byte[] axes;

    public NearestPoint(List<Point> points) {
        this.points = points.toArray(Point[]::new);
        order = IntStream.range(0, points.size()).toArray();
        axes = new byte[order.length];
        split(0, order.length);
    }

    /** The index of the nearest point. */
    public int to(Point target) {
        return search(target, 0, order.length, order[0]);
    }

    public Point point(int index) {
        return points[index];
    }

    private void split(int from, int to) {
        if (to - from <= LEAF) {
            return;
        }
        int axis = widestAxis(from, to);
        IntArrays.mergeSort(order, from, to, (a, b) -> Double.compare(points[a].along(axis), points[b].along(axis)));
        int middle = (from + to) >>> 1;
        axes[middle] = (byte) axis;
        split(from, middle);
        split(middle + 1, to);
    }

    private int widestAxis(int from, int to) {
        int widest = 0;
        double most = -1;
        for (int axis = 0; axis < 3; axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int i = from; i < to; i++) {
                low = Math.min(low, points[order[i]].along(axis));
                high = Math.max(high, points[order[i]].along(axis));
            }
            if (high - low > most) {
                most = high - low;
                widest = axis;
            }
        }
        return widest;
    }

    private int search(Point target, int from, int to, int bestSoFar) {
        int best = bestSoFar;
        if (to - from <= LEAF) {
            for (int i = from; i < to; i++) {
                best = nearer(target, best, order[i]);
            }
            return best;
        }
        int middle = (from + to) >>> 1;
        double beyond = target.along(axes[middle]) - points[order[middle]].along(axes[middle]);
        best = nearer(target, best, order[middle]);
        best = beyond < 0 ? search(target, from, middle, best) : search(target, middle + 1, to, best);
        if (beyond * beyond <= target.squareTo(points[best])) {
            best = beyond < 0 ? search(target, middle + 1, to, best) : search(target, from, middle, best);
        }
        return best;
    }

    private int nearer(Point target, int a, int b) {
        double toA = target.squareTo(points[a]);
        double toB = target.squareTo(points[b]);
        return toA < toB || (toA == toB && a < b) ? a : b;
    }
}
