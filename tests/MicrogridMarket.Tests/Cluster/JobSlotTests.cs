using MicrogridMarket.Cluster.Grains;

namespace MicrogridMarket.Tests.Cluster;

public class JobSlotTests
{
    [Fact]
    public async Task A_job_starts_once_however_often_it_is_asked_for()
    {
        var slot = new JobSlot();
        var work = new TaskCompletionSource<int>();

        var early = await slot.Follow(1, () => work.Task, TimeSpan.Zero);
        work.SetResult(7);
        var late = await slot.Follow(1, () => Task.FromResult(8), TimeSpan.Zero);

        Assert.Null(early);
        Assert.Equal(7, late.Result);
    }

    [Fact]
    public async Task A_grain_that_has_missed_a_job_says_that_its_work_is_lost() =>
        await Assert.ThrowsAsync<LostWorkException>(() =>
            new JobSlot().Follow(2, () => Task.FromResult(0), TimeSpan.Zero)
        );
}
