#include "../gloam.hlsl"

Texture2D values;

float4 main(float4 position : POSITION, float2 spare : TEXCOORD2, out float occlusion : TEXCOORD0) : SV_Position
{
    occlusion = GloamOcclusion(values, spare, true);
    return position;
}
