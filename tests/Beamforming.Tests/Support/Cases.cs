namespace MfRisFunctional.Beamforming.Tests;

/// <summary>Rows for theories.</summary>
public static class Cases
{
    public static TheoryData<UncertaintyModel> Models => new(Enum.GetValues<UncertaintyModel>());

    public static TheoryData<T, UncertaintyModel> UnderEachModel<T>(IEnumerable<T> cases)
    {
        var rows = new TheoryData<T, UncertaintyModel>();
        foreach (T item in cases)
        {
            Array.ForEach(Enum.GetValues<UncertaintyModel>(), model => rows.Add(item, model));
        }

        return rows;
    }
}
