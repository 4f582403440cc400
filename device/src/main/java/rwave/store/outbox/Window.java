package rwave.store.outbox;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The oldest messages, held in memory so that the network thread never waits for the disk: first those that it has
 * sent, then those that it may. Any thread may use it.
 */
final class Window {
    private final Deque<Entry> sent = new ArrayDeque<>();
    private final Deque<Entry> ready = new ArrayDeque<>();

    synchronized void add(Entry entry) {
        ready.add(entry);
    }

    synchronized Optional<Message> take() {
        Optional<Entry> entry = Optional.ofNullable(ready.poll());
        entry.ifPresent(sent::add);
        return entry.map(Entry::message);
    }

    synchronized void acknowledge() {
        sent.remove();
    }

    synchronized void rewind() {
        while (!sent.isEmpty()) {
            ready.addFirst(sent.removeLast());
        }
    }

    /** Takes back entries that have not been sent. */
    synchronized void withdraw(Predicate<Entry> which) {
        ready.removeIf(which);
    }

    synchronized int size() {
        return sent.size() + ready.size();
    }

    /** The index of the oldest entry that is in the journal. */
    synchronized Optional<Long> oldestIndex() {
        return entries().filter(Entry::isOnDisk).findFirst().map(Entry::index);
    }

    /** The messages that are nowhere else. */
    synchronized List<Message> inMemoryOnly() {
        return entries().filter(entry -> !entry.isOnDisk()).map(Entry::message).toList();
    }

    private Stream<Entry> entries() {
        return Stream.concat(sent.stream(), ready.stream());
    }
}
