package org.jamesdnsbl.core.autowhite;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Addresses and their times, without an object for each, so that a million fit a small
 * heap. Addresses lie end to end in pages, each after its length, and an open-addressed index finds them.
 * Entries are numbered in the order of arrival and never removed.
 */
final class EntryTable {
    static final int MAX_ENTRIES = 2_000_000;
    static final int MAX_ADDRESS_BYTES = 64 << 20;

    private static final int PAGE_BYTES = 8192;
    private static final int FIRST_CAPACITY = 16;

    /** A place, a hash, a time and two slots. */
    private static final int BYTES_PER_ENTRY = 24;

    /** Seeded, so that no one can choose addresses that collide. */
    private final HashFunction hash =
            Hashing.murmur3_32_fixed(ThreadLocalRandom.current().nextInt());

    private final List<byte[]> pages = new ArrayList<>();
    private int usedInPage = PAGE_BYTES;
    private int[] places = new int[FIRST_CAPACITY];
    private int[] hashes = new int[FIRST_CAPACITY];
    private long[] times = new long[FIRST_CAPACITY];

    /** Each slot is an entry's number plus one, or 0 if free. At most half are taken. */
    private int[] index = new int[2 * FIRST_CAPACITY];

    private int size;

    /** Keeps the later time. Returns false if the address is new and the table is full. */
    synchronized boolean put(Correspondent entry) {
        byte[] address = entry.address().getBytes(UTF_8);
        int hashCode = hashOf(address);
        int slot = slotOf(address, hashCode);
        if (index[slot] != 0) {
            times[index[slot] - 1] = Math.max(times[index[slot] - 1], entry.lastMessage());
            return true;
        }
        if (size == MAX_ENTRIES || pages.size() * PAGE_BYTES > MAX_ADDRESS_BYTES) {
            return false;
        }
        hashes[size] = hashCode;
        places[size] = store(address);
        times[size] = entry.lastMessage();
        index[slot] = ++size;
        if (size == places.length) {
            grow();
        }
        return true;
    }

    /** The entry's number, or -1. */
    synchronized int find(String address) {
        byte[] bytes = address.getBytes(UTF_8);
        return index[slotOf(bytes, hashOf(bytes))] - 1;
    }

    synchronized OptionalLong lastMessage(String address) {
        int number = find(address);
        return number < 0 ? OptionalLong.empty() : OptionalLong.of(times[number]);
    }

    synchronized long timeOf(int number) {
        return times[number];
    }

    synchronized int size() {
        return size;
    }

    /** What its entries take of the heap, without the spare room of its arrays. */
    synchronized long heapBytes() {
        return (long) size * BYTES_PER_ENTRY + (long) (pages.size() - 1) * PAGE_BYTES + usedInPage;
    }

    synchronized int countUpTo(long time) {
        return (int) Arrays.stream(times, 0, size).filter(each -> each <= time).count();
    }

    /** Holds the lock for one entry at a time, so that look-ups go on meanwhile. */
    Stream<Correspondent> entries() {
        return IntStream.range(0, size()).mapToObj(this::get);
    }

    private synchronized Correspondent get(int number) {
        String address = new String(page(number), start(number), length(number), UTF_8);
        return new Correspondent(address, times[number]);
    }

    /** The slot that holds the address, or the free one where it belongs. */
    private int slotOf(byte[] address, int hashCode) {
        int slot = hashCode & (index.length - 1);
        while (index[slot] != 0 && !(hashes[index[slot] - 1] == hashCode && holds(index[slot] - 1, address))) {
            slot = nextSlot(slot);
        }
        return slot;
    }

    private int nextSlot(int slot) {
        return (slot + 1) & (index.length - 1);
    }

    private int hashOf(byte[] address) {
        return hash.hashBytes(address).asInt();
    }

    private boolean holds(int number, byte[] address) {
        return Arrays.equals(page(number), start(number), start(number) + length(number), address, 0, address.length);
    }

    private int store(byte[] address) {
        if (usedInPage + 1 + address.length > PAGE_BYTES) {
            pages.add(new byte[PAGE_BYTES]);
            usedInPage = 0;
        }
        byte[] page = pages.get(pages.size() - 1);
        int place = (pages.size() - 1) * PAGE_BYTES + usedInPage;
        page[usedInPage] = (byte) address.length;
        System.arraycopy(address, 0, page, usedInPage + 1, address.length);
        usedInPage += 1 + address.length;
        return place;
    }

    private void grow() {
        places = Arrays.copyOf(places, 2 * size);
        hashes = Arrays.copyOf(hashes, 2 * size);
        times = Arrays.copyOf(times, 2 * size);
        index = new int[4 * size];
        for (int number = 0; number < size; number++) {
            int slot = hashes[number] & (index.length - 1);
            while (index[slot] != 0) {
                slot = nextSlot(slot);
            }
            index[slot] = number + 1;
        }
    }

    private byte[] page(int number) {
        return pages.get(places[number] / PAGE_BYTES);
    }

    private int start(int number) {
        return places[number] % PAGE_BYTES + 1;
    }

    private int length(int number) {
        return Byte.toUnsignedInt(page(number)[start(number) - 1]);
    }
}
