"""AsyncPanel, with a daemon that runs, restarts, is frozen or is absent."""

import asyncio
import errno
import functools

import pytest
from conftest import PATIENCE

import oledd
from oledd import Event


def in_event_loop(test):
    @functools.wraps(test)
    def run(**fixtures):
        asyncio.run(asyncio.wait_for(test(**fixtures), PATIENCE))

    return run


async def connect(**options):
    panel = oledd.AsyncPanel(**options)
    await panel.wait_connected()
    return panel


@in_event_loop
async def test_sync_shows_a_frame_or_raises_its_error(daemon):
    async with await connect() as panel:
        for _ in range(20):
            panel.text("Hi", font="no such font")
            with pytest.raises(oledd.Error, match="no such font"):
                await panel.sync()
            panel.rect(fill=True)
            assert await panel.sync() is oledd.State.ON
        assert all(daemon.look())
        daemon.oledctl("sleep")
        assert await asyncio.gather(panel.sync(), panel.sync()) == [oledd.State.ASLEEP] * 2


@in_event_loop
async def test_an_error_that_nobody_awaits_is_logged(daemon, caplog):
    async with await connect() as panel:
        daemon.freeze()
        panel.text("Hi", font="no such font")
        panel.commit()
        daemon.thaw()
        while "no such font" not in caplog.text:
            await asyncio.sleep(0.01)


@in_event_loop
async def test_a_refusal_is_raised(daemon):
    async with oledd.AsyncPanel("other") as panel:
        with pytest.raises(oledd.Error) as failure:
            await panel.wait_connected()
        assert failure.value.errno == errno.ENODEV


@in_event_loop
async def test_it_follows_a_daemon_that_comes_and_goes(daemon):
    daemon.stop()
    async with oledd.AsyncPanel(layer="mine") as panel:
        panel.subscribe(Event.KEY)
        key = asyncio.create_task(panel.read_key())
        for _ in range(2):
            assert not await panel.wait_events(0.01) and not panel.connected
            with pytest.raises(oledd.Error, match="oledd"):
                panel.rect()
            daemon.start()
            assert await panel.wait_events() == Event.CONNECTED
            panel.rect(fill=True)
            await panel.sync()
            assert all(daemon.look())
            daemon.stop()
            assert await panel.wait_events() == Event.DISCONNECTED
        daemon.start()
        await panel.wait_connected()
        panel.rect()
        await panel.sync()
        daemon.oledctl("press", "up")
        assert await key == ("up", False)


@in_event_loop
async def test_nothing_waits_for_a_frozen_daemon(daemon):
    async with await connect(layer="mine") as panel:
        daemon.freeze()
        oledd.AsyncPanel().close()
        with pytest.raises(oledd.Error) as failure:
            for _ in range(1000):
                panel.layer(opaque=True, at=(0, 0))
                panel.pixels(bytes(128 * 64))
                panel.text("Hi", box=(0, 0, "50%", "50%"), fit=True)
                panel.gauge(1, label="a")
                panel.menu(["a", "b"])
                panel.commit()
        assert failure.value.errno == errno.EAGAIN
        panel.discard()
        daemon.thaw()
        await asyncio.sleep(0.05)
        panel.rect(fill=True)
        await panel.sync()
        assert all(daemon.look())


@in_event_loop
async def test_a_lost_connection_ends_a_sync(daemon):
    async with await connect(timeout=0.5) as panel:
        daemon.freeze()
        with pytest.raises(oledd.Error) as failure:
            await panel.sync()
        assert failure.value.errno == errno.ETIMEDOUT
        daemon.thaw()
        await panel.wait_connected()


@in_event_loop
async def test_cancelling_loses_nothing(daemon):
    async with await connect() as panel:
        panel.subscribe(Event.KEY)
        daemon.freeze()
        panel.rect(fill=True)
        with pytest.raises(asyncio.TimeoutError):
            await asyncio.wait_for(panel.sync(), 0.02)
        daemon.thaw()
        await panel.sync()
        assert all(daemon.look())
        for turns in range(5):
            reading = asyncio.create_task(panel.read_key())
            daemon.oledctl("press", "left")
            for _ in range(turns):
                await asyncio.sleep(0)
            press = await panel.read_key() if reading.cancel() else reading.result()
            assert press == ("left", False)
        assert await panel.read_key(0) is None


@in_event_loop
async def test_close_ends_the_waits(daemon):
    panel = await connect()
    panel.subscribe(Event.KEY)
    daemon.freeze()
    waits = asyncio.gather(panel.sync(), panel.read_key(), return_exceptions=True)
    await asyncio.sleep(0.01)
    panel.close()
    assert [error.errno for error in await waits] == [errno.EBADF] * 2
