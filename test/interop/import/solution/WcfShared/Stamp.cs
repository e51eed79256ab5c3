// No solution lists this project, and no contract holds this one.
using System.Runtime.Serialization;

namespace Wcf
{
    [DataContract] public class Stamp { [DataMember(Order = 1)] public int Cents; }
}
